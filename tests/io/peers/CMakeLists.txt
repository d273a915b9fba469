foreach(set own shared)
  add_test(NAME formats_${set}
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_peers.py $<TARGET_FILE:simresub_program> ${set})
  set_tests_properties(formats_${set} PROPERTIES SKIP_RETURN_CODE 77)
endforeach()
