find_library(CMOCKA_LIBRARY cmocka REQUIRED)
# The system's Python comes first, since it is the one that has the system's NumPy and SymPy.
find_program(TEST_PYTHON python3 HINTS /usr/bin REQUIRED)

add_library(test_helpers STATIC helpers.c constants.c)
target_include_directories(test_helpers PUBLIC .)
target_link_libraries(test_helpers PUBLIC varit_objects ${CMOCKA_LIBRARY})

file(GLOB_RECURSE unit_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" test_*.c)
foreach(source IN LISTS unit_tests)
  string(REGEX REPLACE "/(.*/)?test_(.*)\\.c$" "_\\2" name "${source}")
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_helpers)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

file(GLOB_RECURSE process_tests CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}" test_*.py)
if(VARIT_SANITIZE) # these run under a memory cap or link outside programs, which sanitizers forbid
  list(FILTER process_tests EXCLUDE REGEX "test_(limits|install)|^python/")
endif()
foreach(source IN LISTS process_tests)
  string(REGEX REPLACE "/(.*/)?test_(.*)\\.py$" "_\\2" name "${source}")
  add_test(NAME ${name} COMMAND ${TEST_PYTHON} -B "${CMAKE_CURRENT_SOURCE_DIR}/${source}")
  # A sanitizer's report must not pass for the command's own exit status 1.
  set_property(TEST ${name} PROPERTY ENVIRONMENT
               "PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}:${python_path}"
               "VARIT=$<TARGET_FILE:varit_command>"
               ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99)
endforeach()

add_executable(example ../docs/example.c)
target_compile_options(example PRIVATE ${warnings})
target_link_libraries(example PRIVATE varit)

# The released headers come before today's.
add_executable(released_program release/program.c)
target_include_directories(released_program PRIVATE release/include)
target_link_libraries(released_program PRIVATE varit)

add_library(fuzz_harness OBJECT fuzz/fuzz_parsers.c)
target_link_libraries(fuzz_harness PRIVATE varit_objects)
if(VARIT_SANITIZE MATCHES fuzzer)
  add_executable(fuzz_parsers $<TARGET_OBJECTS:fuzz_harness>)
  target_link_libraries(fuzz_parsers PRIVATE varit_objects)
  target_link_options(fuzz_parsers PRIVATE -fsanitize=fuzzer)
endif()
