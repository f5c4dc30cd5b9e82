title: Every service, on the network of 1973
description: >
  The network behind "arpanet telnet" and "arpanet serve". It has servers and no users, so nothing happens until
  somebody calls.
network: arpanet-1973

# A caller who has the wrong socket is refused soon, and not left queued.
hosts:
  1: &prompt {holdRequests: 2s}
  2: *prompt
  3: *prompt
  4: *prompt
  6: *prompt
  31: *prompt
  65: *prompt
  69: *prompt
  98: *prompt

actors:
  drs: {host: 3, program: drs}
  datacomputer: {host: 31, program: datacomputer}
  cal-tss: {host: 98, program: cal-tss}
  echo: {host: 2, program: echo}
  discard: {host: 2, program: discard}
  logger: {host: 65, program: logger}
  ucla-echo: {host: 1, program: echo}
  ucla-discard: {host: 1, program: discard}
  ucsb-echo: {host: 3, program: echo}
  ucsb-discard: {host: 3, program: discard}
  utah-echo: {host: 4, program: echo}
  utah-discard: {host: 4, program: discard}
  mit-echo: {host: 6, program: echo}
  mit-discard: {host: 6, program: discard}
  cca-echo: {host: 31, program: echo}
  cca-discard: {host: 31, program: discard}
  bbn-echo: {host: 69, program: echo}
  bbn-discard: {host: 69, program: discard}
