# How the sources are compiled. None of this reaches a project that includes this one.
if(top_level)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_C_FLAGS_RELEASE "-O2 -g")
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -g")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
elseif(NOT CMAKE_C_FLAGS MATCHES "(^| )-O")
  add_compile_options($<$<CONFIG:>:-O2>)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 11)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

add_compile_definitions(_GNU_SOURCE)
# Delays are floating-point numbers, and a fused multiply-add would round them differently.
add_compile_options(-ffp-contract=off)
# The assertions check whole graphs after every step. They are for work on simresub, and neither for
# a distribution's build type nor for another project's debug build.
if(SIMRESUB_SANITIZE)
  add_compile_options(-fsanitize=${SIMRESUB_SANITIZE} -fno-sanitize-recover=all -UNDEBUG)
  add_link_options(-fsanitize=${SIMRESUB_SANITIZE})
  # This halves the time to compile, and reports still name their lines.
  add_compile_options(-O1 -g1)
  # GCC guesses wrong about instrumented code. The plain build has this warning.
  add_compile_options($<$<C_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
elseif(NOT (top_level AND CMAKE_BUILD_TYPE STREQUAL Debug))
  add_compile_definitions(NDEBUG)
endif()

add_compile_options(-Wall -Wextra -Wshadow -Wconversion)
# From the environment, so that one strict run does not make a build folder strict for good.
if("$ENV{SIMRESUB_WERROR}")
  add_compile_options(-Werror)
endif()
