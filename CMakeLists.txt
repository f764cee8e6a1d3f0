cmake_minimum_required(VERSION 3.18)
project(varit VERSION 0.2.0 LANGUAGES C
        DESCRIPTION "Explicit approximate solutions of ODE systems, with every digit right")

option(VARIT_TESTS "Build the tests (needs cmocka)" OFF)
option(VARIT_STRICT "Treat warnings as errors" OFF)
set(VARIT_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/tools/cmake")

include(GNUInstallDirs)
include(BundleModels)
find_package(FLINT 2.9 REQUIRED)
find_package(Threads REQUIRED)
include(Features)

add_compile_definitions(_GNU_SOURCE)
# Fused multiply-adds would make results depend on the processor and break compensated sums.
add_compile_options(-ffp-contract=off)
# Vectors pass only between inlined functions, and GCC misjudges FLINT's one-element array types.
add_compile_options(-Wno-psabi
                    "$<$<C_COMPILER_ID:GNU>:-Wno-stringop-overflow;-Wno-stringop-overread>")
if(VARIT_SANITIZE)
  add_compile_options(-fsanitize=${VARIT_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${VARIT_SANITIZE})
endif()
set(warnings -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wformat=2
             -Wstrict-prototypes -Wmissing-prototypes -Wwrite-strings -Wvla -Wundef
             $<$<BOOL:${VARIT_STRICT}>:-Werror>)

file(GLOB bundled_models CONFIGURE_DEPENDS src/model/bundled/*.ode)
bundle_models("${PROJECT_BINARY_DIR}/generated/bundled_models.inc" ${bundled_models})
file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.c)
file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS src/cli/*.c)
list(REMOVE_ITEM library_sources ${command_sources} "")
# Their inner switches are predicted better as branches, which saves a tenth of a long run.
set_source_files_properties(src/numeric/taylor/kernels/kernel_double.c
                            src/numeric/taylor/kernels/kernel_double_double.c
                            PROPERTIES COMPILE_OPTIONS -fno-jump-tables)

# The tests link these objects directly, to reach what the shared library hides.
add_library(varit_objects OBJECT ${library_sources})
set_target_properties(varit_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(varit_objects PUBLIC include src
                           PRIVATE "${PROJECT_BINARY_DIR}/generated")
target_compile_definitions(varit_objects PRIVATE VARIT_VERSION="${PROJECT_VERSION}")
target_compile_options(varit_objects PRIVATE ${warnings})
target_link_libraries(varit_objects PUBLIC FLINT::FLINT Threads::Threads m)

add_library(varit SHARED $<TARGET_OBJECTS:varit_objects>)
add_library(varit::varit ALIAS varit)
set_target_properties(varit PROPERTIES VERSION ${PROJECT_VERSION}
                                       SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(varit PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                        $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(varit PRIVATE FLINT::FLINT Threads::Threads m)
# A thread that has used the library runs a little of its code when it ends.
if(HAVE_NODELETE)
  target_link_options(varit PRIVATE LINKER:-z,nodelete)
endif()

add_executable(varit_command ${command_sources})
set_target_properties(varit_command PROPERTIES OUTPUT_NAME varit)
target_include_directories(varit_command PRIVATE src)
target_compile_options(varit_command PRIVATE ${warnings})
target_link_libraries(varit_command PRIVATE varit m)

include(Packaging)
include(PythonLinks)
if(VARIT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
