# Defines FLINT::FLINT: FLINT 3, or FLINT 2.9 with Arb and Calcium, together with MPFR and GMP.
find_path(FLINT_INCLUDE_DIR flint/flint.h)
find_library(FLINT_LIBRARY flint)
find_path(MPFR_INCLUDE_DIR mpfr.h)
find_library(MPFR_LIBRARY mpfr)
find_library(GMP_LIBRARY gmp)
set(flint_includes FLINT_INCLUDE_DIR MPFR_INCLUDE_DIR)
set(flint_libraries FLINT_LIBRARY MPFR_LIBRARY GMP_LIBRARY)

if(FLINT_INCLUDE_DIR)
  file(STRINGS "${FLINT_INCLUDE_DIR}/flint/flint.h" flint_version_lines
       REGEX "^#define +__FLINT_VERSION(_MINOR|_PATCHLEVEL)? +[0-9]+")
  string(REGEX MATCHALL "[0-9]+" flint_version_parts "${flint_version_lines}")
  list(JOIN flint_version_parts "." FLINT_VERSION)
  if(FLINT_VERSION VERSION_LESS 3)
    find_path(ARB_INCLUDE_DIR arb.h)
    find_library(ARB_LIBRARY NAMES flint-arb arb)
    find_path(CALCIUM_INCLUDE_DIR calcium/qqbar.h)
    find_library(CALCIUM_LIBRARY calcium)
    list(APPEND flint_includes ARB_INCLUDE_DIR CALCIUM_INCLUDE_DIR)
    list(PREPEND flint_libraries CALCIUM_LIBRARY ARB_LIBRARY)
  endif()
endif()

set(flint_advice "
Install FLINT 3.0.1 or later, or 2.9 with Arb and Calcium:
  Ubuntu 24.04 or later, Debian 13:  sudo apt install libflint-dev libmpfr-dev libgmp-dev
  Debian 12:  sudo apt install libflint-dev libflint-arb-dev libcalcium-dev libmpfr-dev libgmp-dev
  Homebrew:  brew install flint
  conda:  conda install -c conda-forge libflint")
if(FLINT_VERSION VERSION_EQUAL 3.0.0)
  message(FATAL_ERROR "In FLINT 3.0.0, fmpz_set_str overruns a buffer.${flint_advice}")
endif()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(
  FLINT
  REQUIRED_VARS ${flint_libraries} ${flint_includes}
  VERSION_VAR FLINT_VERSION
  REASON_FAILURE_MESSAGE "${flint_advice}")

if(FLINT_FOUND AND NOT TARGET FLINT::FLINT)
  add_library(FLINT::FLINT INTERFACE IMPORTED)
  foreach(name IN LISTS flint_includes)
    target_include_directories(FLINT::FLINT INTERFACE "${${name}}")
  endforeach()
  foreach(name IN LISTS flint_libraries)
    target_link_libraries(FLINT::FLINT INTERFACE "${${name}}")
  endforeach()
endif()
