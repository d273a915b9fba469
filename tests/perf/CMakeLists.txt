# A sanitizer has an allocator of its own, and must be the first library loaded.
if(NOT SIMRESUB_SANITIZE)
  foreach(kind cpu heap record)
    add_test(NAME profile_${kind}
      COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_profile.sh ${kind} $<TARGET_FILE:bench_kernels>)
    set_tests_properties(profile_${kind} PROPERTIES SKIP_RETURN_CODE 77)
  endforeach()
endif()
