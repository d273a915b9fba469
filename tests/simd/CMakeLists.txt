add_executable(check_kernels check_kernels.c model.c)
target_link_libraries(check_kernels PRIVATE simresub_engine)
add_test(NAME kernels COMMAND check_kernels 600)

# A sanitizer's shadow memory does not fit in the emulator, and the cross-build would not use it.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64" AND NOT SIMRESUB_SANITIZE)
  set(emulate ${CMAKE_CURRENT_SOURCE_DIR}/emulate.sh)
  add_test(NAME kernels_neon COMMAND ${emulate} neon ./check_kernels_neon)
  add_test(NAME kernels_old_x86 COMMAND ${emulate} old-x86 $<TARGET_FILE:check_kernels>)
  set_tests_properties(kernels_neon kernels_old_x86 PROPERTIES SKIP_RETURN_CODE 77)
endif()
