add_subdirectory(simd)
add_subdirectory(perf)

find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_LIBRARY)
  message(STATUS "cmocka not found: the tests are left out")
  return()
endif()

# Each unit/test_NAME.c is a cmocka program, linked with the engine and with support/.
file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
file(GLOB unit_sources CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${unit_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source} ${support_sources})
  target_include_directories(${name} PRIVATE .)
  target_link_libraries(${name} PRIVATE engine ${CMOCKA_LIBRARY})
  add_test(NAME ${name} COMMAND ${name})
endforeach()
