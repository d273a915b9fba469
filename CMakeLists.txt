cmake_minimum_required(VERSION 3.18)
file(STRINGS src/api/simresub.h version REGEX "define SIMRESUB_VERSION")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(simresub VERSION ${version} LANGUAGES C CXX
  DESCRIPTION "Shrinks logic netlists by simulation-guided resubstitution")

# Inside another project, only targets whose names start with simresub appear.
string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(SIMRESUB_INSTALL "Install simresub with this project" ${top_level})
set(SIMRESUB_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
include(.cmake/flags.cmake)
include(.cmake/dependencies.cmake)

# The table of small circuits is worked out during the build. Naming the target as the command makes
# CMake use the emulator when cross-compiling.
file(GLOB generator_sources CONFIGURE_DEPENDS src/opt/generator/*.c)
add_executable(simresub_generate ${generator_sources})
target_include_directories(simresub_generate PRIVATE src)
target_compile_options(simresub_generate PRIVATE -O2)
# It has one thread, and TSan would make it eight times as slow.
if(SIMRESUB_SANITIZE STREQUAL thread)
  target_compile_options(simresub_generate PRIVATE -fno-sanitize=thread)
endif()
add_custom_command(OUTPUT library.c COMMAND simresub_generate library.c DEPENDS simresub_generate)

file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  simd/*.c src/*.c src/*.cpp)
list(FILTER engine_sources EXCLUDE REGEX "^src/(api|cli|opt/generator)/")
# The portable kernels are the baseline that the vector tiers are measured against.
set_source_files_properties(simd/scalar.c PROPERTIES
  COMPILE_OPTIONS "-fno-tree-vectorize;-fno-tree-slp-vectorize")
set_source_files_properties(src/prove/cadical.cpp PROPERTIES
  COMPILE_DEFINITIONS CADICAL_IS_PRIVATE=$<BOOL:${private_cadical}>)
add_library(simresub_engine STATIC ${engine_sources} ${PROJECT_BINARY_DIR}/library.c)
target_include_directories(simresub_engine BEFORE PUBLIC
  ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)
target_include_directories(simresub_engine SYSTEM PUBLIC ${dependency_headers})
target_link_libraries(simresub_engine PUBLIC ${private_cadical} ${system_libraries})
target_link_options(simresub_engine INTERFACE ${cadical_link_options})

add_subdirectory(src/api)
add_subdirectory(src/cli)
if(SIMRESUB_INSTALL AND NOT SIMRESUB_SANITIZE)
  include(.cmake/install.cmake)
endif()
if(NOT top_level)
  return()
endif()

add_custom_target(program DEPENDS simresub_program)
include(.cmake/package.cmake)
if(NOT SIMRESUB_SANITIZE)
  add_subdirectory(bench)
endif()
option(BUILD_TESTING "Build the tests" ON)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
