# find_package(glesguard) gives:
#
#   glesguard::command     the glesguard command
#   glesguard::glesguard   the library and glesguard.h, to link in place of GLESv2 and EGL
#
#   glesguard_add_test(NAME name COMMAND target-or-program [args...]
#                      [PROFILE profile] [CONFIG file] [BASELINE file] [FAIL_ON classes...]
#                      [OPTIONS flags...] [WORKING_DIRECTORY folder])

# Resolved, since CMake may come here through the link from /lib to /usr/lib.
get_filename_component(_glesguard_prefix "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
get_filename_component(_glesguard_prefix "${_glesguard_prefix}/../../.." ABSOLUTE)

if(NOT TARGET glesguard::glesguard)
  add_library(glesguard::glesguard SHARED IMPORTED)
  set_target_properties(glesguard::glesguard PROPERTIES
    IMPORTED_LOCATION "${_glesguard_prefix}/lib/glesguard/libGLESv2.so.2"
    IMPORTED_SONAME "libGLESv2.so.2"
    # An RPATH, unlike a RUNPATH, keeps the library ahead of a driver in LD_LIBRARY_PATH.
    INTERFACE_LINK_OPTIONS "LINKER:--disable-new-dtags"
    INTERFACE_INCLUDE_DIRECTORIES "${_glesguard_prefix}/include")

  add_executable(glesguard::command IMPORTED)
  set_target_properties(glesguard::command PROPERTIES
    IMPORTED_LOCATION "${_glesguard_prefix}/bin/glesguard")
endif()
unset(_glesguard_prefix)

function(glesguard_add_test)
  cmake_parse_arguments(PARSE_ARGV 0 arg
    "" "NAME;PROFILE;CONFIG;BASELINE;WORKING_DIRECTORY" "COMMAND;FAIL_ON;OPTIONS")
  if(NOT DEFINED arg_NAME OR NOT DEFINED arg_COMMAND OR DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "usage: glesguard_add_test(NAME name COMMAND program [args...] ...)")
  endif()

  # A file is named from the current source folder.
  set(flags "")
  if(DEFINED arg_PROFILE)
    if(arg_PROFILE MATCHES "[./]" AND NOT IS_ABSOLUTE "${arg_PROFILE}")
      set(arg_PROFILE "${CMAKE_CURRENT_SOURCE_DIR}/${arg_PROFILE}")
    endif()
    list(APPEND flags "--profile=${arg_PROFILE}")
  endif()
  foreach(keyword CONFIG BASELINE)
    if(DEFINED arg_${keyword})
      get_filename_component(file "${arg_${keyword}}" ABSOLUTE)
      string(TOLOWER "${keyword}" flag)
      list(APPEND flags "--${flag}=${file}")
    endif()
  endforeach()
  if(DEFINED arg_FAIL_ON)
    string(REPLACE ";" "," classes "${arg_FAIL_ON}")
    list(APPEND flags "--fail-on=${classes}")
  endif()
  if(NOT DEFINED arg_WORKING_DIRECTORY)
    set(arg_WORKING_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  endif()

  # add_test would resolve a target's name only in first place.
  list(GET arg_COMMAND 0 program)
  if(TARGET "${program}")
    string(REGEX REPLACE "^[^;]+(.*)$" "$<TARGET_FILE:${program}>\\1" arg_COMMAND "${arg_COMMAND}")
  endif()

  add_test(NAME "${arg_NAME}"
    COMMAND glesguard::command run ${flags} ${arg_OPTIONS} -- ${arg_COMMAND}
    WORKING_DIRECTORY "${arg_WORKING_DIRECTORY}")
endfunction()
