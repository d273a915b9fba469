cmake_minimum_required(VERSION 3.18)
file(STRINGS src/api/simresub.h version REGEX "define SIMRESUB_VERSION")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(simresub VERSION ${version} LANGUAGES C CXX
  DESCRIPTION "Shrinks and-inverter graphs by simulation-guided resubstitution")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 11)
set(CMAKE_C_FLAGS_RELEASE "-O2 -g -DNDEBUG")
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -g -DNDEBUG")
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(SIMRESUB_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
if(SIMRESUB_SANITIZE)
  add_compile_options(-fsanitize=${SIMRESUB_SANITIZE} -fno-sanitize-recover=all -UNDEBUG)
  add_link_options(-fsanitize=${SIMRESUB_SANITIZE})
endif()
add_compile_options(-Wall -Wextra -Wshadow -Wconversion)
# From the environment, so that one strict run does not make a build folder strict for good.
if("$ENV{SIMRESUB_WERROR}")
  add_compile_options(-Werror)
endif()
add_compile_definitions(_GNU_SOURCE)

find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_library(CADICAL_LIBRARY cadical REQUIRED)
find_library(HWLOC_LIBRARY hwloc REQUIRED)
find_library(JANSSON_LIBRARY jansson REQUIRED)
set(system_libraries ${HWLOC_LIBRARY} ${JANSSON_LIBRARY} ZLIB::ZLIB Threads::Threads m)

file(GLOB_RECURSE engine_sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  simd/*.c src/*.c src/*.cpp)
list(FILTER engine_sources EXCLUDE REGEX "^src/(api|cli|opt/generator)/")
# The table of small circuits is worked out during the build. Naming the target as the command makes
# CMake use the emulator when cross-compiling.
file(GLOB generator_sources CONFIGURE_DEPENDS src/opt/generator/*.c)
add_executable(generate_library ${generator_sources})
target_include_directories(generate_library PRIVATE src)
target_compile_options(generate_library PRIVATE -O2)
add_custom_command(OUTPUT library.c COMMAND generate_library library.c DEPENDS generate_library)
list(APPEND engine_sources ${PROJECT_BINARY_DIR}/library.c)
# The portable kernels are the baseline that the vector tiers are measured against.
set_source_files_properties(simd/scalar.c PROPERTIES
  COMPILE_OPTIONS "-fno-tree-vectorize;-fno-tree-slp-vectorize")
add_library(engine STATIC ${engine_sources})
target_include_directories(engine PUBLIC ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(engine PUBLIC ${CADICAL_LIBRARY} ${system_libraries})

include(GNUInstallDirs)
add_subdirectory(src/api)
add_subdirectory(src/cli)
include(.cmake/package.cmake)

add_subdirectory(bench)

include(CTest)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
