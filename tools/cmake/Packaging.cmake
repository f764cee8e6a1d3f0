# What `cmake --install` and `cpack` make.
include(CMakePackageConfigHelpers)

# The command and the pkg-config file find the library relative to themselves, so the prefix can
# still be chosen at install time.
file(RELATIVE_PATH library_from_command "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
file(RELATIVE_PATH headers_from_library "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
if(APPLE)
  set(origin @loader_path)
else()
  set(origin $ORIGIN)
endif()
set_target_properties(varit_command PROPERTIES BUILD_RPATH "${origin}"
                                               INSTALL_RPATH "${origin}/${library_from_command}")
set_target_properties(varit PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS varit EXPORT varit)
install(TARGETS varit_command)
install(DIRECTORY include/varit TYPE INCLUDE)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/varit")
install(EXPORT varit FILE varitConfig.cmake NAMESPACE varit:: DESTINATION "${package_folder}")
write_basic_package_version_file(varitConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/varitConfigVersion.cmake" DESTINATION "${package_folder}")

configure_file(tools/package/varit.pc.in varit.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/varit.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
install(FILES docs/varit.1 DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES tools/package/completion.bash RENAME varit
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")
install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC PATTERN varit.1 EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The varit developers")
set(CPACK_PACKAGE_DESCRIPTION
    "varit prints Picard and variational iterates of ODE systems as formulas, evaluates\nthem, and compares their errors. This package has the command and the C library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, fonts-dejavu-core")
include(CPack)
