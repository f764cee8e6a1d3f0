# What only some systems have. Each check defines a macro of its name, and -DNAME=OFF declines it.
include(CheckCSourceCompiles)
include(CheckLinkerFlag)
include(CheckSymbolExists)
include(CMakePushCheckState)

cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_DEFINITIONS -D_GNU_SOURCE)
check_symbol_exists(sched_getaffinity sched.h HAVE_SCHED_GETAFFINITY)
check_symbol_exists(O_TMPFILE fcntl.h HAVE_O_TMPFILE)
check_symbol_exists(environ unistd.h HAVE_ENVIRON_DECLARED)
check_c_source_compiles("#include <string.h>
  int main(void) { char room[9]; return *strerror_r(1, room, sizeof room); }" HAVE_GNU_STRERROR_R)
check_c_source_compiles("#include <malloc.h>
  #include <sys/mman.h>
  int main(void) { return mallopt(M_TOP_PAD, MADV_HUGEPAGE); }" HAVE_TUNABLE_HEAP)
# Clang cannot inline vectors into a clone, and the choice of one runs before ThreadSanitizer does.
if(CMAKE_C_COMPILER_ID STREQUAL GNU AND NOT VARIT_SANITIZE MATCHES thread)
  check_c_source_compiles("__attribute__((target_clones(\"fma\", \"default\")))
    static int zero(void) { return 0; }
    int main(void) { return zero(); }" HAVE_TARGET_CLONES)
endif()
check_linker_flag(C LINKER:-z,nodelete HAVE_NODELETE)
cmake_pop_check_state()

foreach(feature HAVE_SCHED_GETAFFINITY HAVE_O_TMPFILE HAVE_ENVIRON_DECLARED HAVE_GNU_STRERROR_R
                HAVE_TUNABLE_HEAP HAVE_TARGET_CLONES)
  if(${feature})
    add_compile_definitions(${feature})
  endif()
endforeach()
