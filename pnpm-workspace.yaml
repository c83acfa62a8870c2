packages:
  - packages/*
  - bench
  - test
  - test/lab

# Native code that is compiled or unpacked at install.
onlyBuiltDependencies:
  - koffi
  - pcap

# Ships prebuilt, and works without its native part.
ignoredBuiltDependencies:
  - cbor-extract
