title: The round trips of August 1973
description: |
  For a week in August 1973 the IMPs timed every message, from its first packet entering the net to its RFNM coming back (RFC 619). Here each site offers its share of that week's 2935 messages a minute, and UCLA sets the mean for each hop count beside the measured one.
network: arpanet-1973
until: 30min
imp:
  hostDelay: 15ms # an assumption: one value for every host
actors:
  ucla: {host: 1, program: rfc619, report: true}
  sri: {host: 2, program: rfc619}
  ucsb: {host: 3, program: rfc619}
  utah: {host: 4, program: rfc619}
  bbn: {host: 5, program: rfc619}
  mit: {host: 6, program: rfc619}
  rand: {host: 7, program: rfc619}
  sdc: {host: 8, program: rfc619}
  harvard: {host: 9, program: rfc619}
  lincoln: {host: 10, program: rfc619}
  stanford: {host: 11, program: rfc619}
  illinois: {host: 12, program: rfc619}
  case: {host: 13, program: rfc619}
  cmu: {host: 14, program: rfc619}
  ames: {host: 15, program: rfc619}
  ames-tip: {host: 16, program: rfc619}
  mitre: {host: 17, program: rfc619}
  radc: {host: 18, program: rfc619}
  nbs: {host: 19, program: rfc619}
  etac: {host: 20, program: rfc619}
  isi: {host: 22, program: rfc619}
  usc: {host: 23, program: rfc619}
  gwc: {host: 24, program: rfc619}
  docb: {host: 25, program: rfc619}
  sdac: {host: 26, program: rfc619}
  belvoir: {host: 27, program: rfc619}
  arpa: {host: 28, program: rfc619}
  aberdeen: {host: 29, program: rfc619}
  cca: {host: 31, program: rfc619}
  xerox: {host: 32, program: rfc619}
  fnwc: {host: 33, program: rfc619}
  lbl: {host: 34, program: rfc619}
  ucsd: {host: 35, program: rfc619}
  hawaii: {host: 36, program: rfc619}
  rml: {host: 37, program: rfc619}
  norsar: {host: 41, program: rfc619}
