packages:
  - packages/*
  - test/lab

# Native code that is compiled or unpacked at install.
onlyBuiltDependencies:
  - koffi
  - pcap
