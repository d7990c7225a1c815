# What is installed besides the programs and the library, and the Debian package.
install(FILES systemd/ringsynthd.service DESTINATION lib/systemd/system)
install(CODE "set(SOURCE [[${PROJECT_SOURCE_DIR}]])\nset(DOCS [[${CMAKE_INSTALL_DOCDIR}]])"
        SCRIPT install_manual.cmake)
# Debian has CaDiCaL as a static library only, so its licence travels with us.
install(FILES /usr/share/doc/libcadical-dev/copyright TYPE DOC RENAME copyright.cadical OPTIONAL)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/client/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/ringsynth)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The ringsynth maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "algorithms for robots on rings and other graphs")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "A gRPC server, its command line and its C++ client library.")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Only the client library and ringsynth-replay need these.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libgrpc++-dev, libprotobuf-dev, protobuf-compiler-grpc, python3")
set(CPACK_STRIP_FILES ON)
include(CPack)
