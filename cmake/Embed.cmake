# embed(OUTPUT HEADER NAME FILE [NAME FILE]...) writes a source file that defines each NAME, which
# HEADER declares, as a std::string_view of the bytes of FILE.
function(embed output header)
  set(text "#include \"${header}\"\n")
  while(ARGN)
    list(POP_FRONT ARGN name file)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    file(READ ${file} hex HEX)
    string(LENGTH "${hex}" digits)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${hex}")
    string(APPEND text "const std::string_view geoconf::${name}{\"${bytes}\", ${digits} / 2};\n")
  endwhile()
  file(CONFIGURE OUTPUT ${output} CONTENT "${text}" @ONLY)
  set_source_files_properties(${output} PROPERTIES
    COMPILE_OPTIONS -Wno-overlength-strings SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
