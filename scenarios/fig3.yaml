title: "RFC 166, Figure 3: use of a dummy control connection"
description: >
  A user with an ASCII terminal wants to log on to an IBM machine whose logger, the serving process, speaks only EBCDIC.
  The user calls the DRS twice, gives orders on one connection, and talks through the other.
network: arpanet-1971

actors:
  user:
    host: UTAH-10
    script:
      - note: The first call is the control connection (CC). The user defines two forms, to EBCDIC and to ASCII.
      - telnet: {host: 3, socket: 1281, from: 0x100, as: CC}
      - expect: "user ID"
      - type: |
          SMITH
          DEFFORM (TOE)
          1 C(,A,,1:F(R(0))) : (,E,C,1:U(1));
          ENDFORM (TOE)
          DEFFORM (TOA)
          1 C(,E,,1:F(R(0))) : (,A,C,1:U(1));
          ENDFORM (TOA)
      - expect: "+ TOA stored"

      - note: >
          The second call is the dummy. It comes from socket 200 (hexadecimal), and the initial connection protocol (ICP)
          moves it to 202 and 203.
      - telnet: {host: 3, socket: 1281, from: 0x200, as: UC}
      - expect: "user ID"

      - note: >
          Method C says that host 4, socket 202 is connected already, so the dummy becomes the user connection (UC).
          Method I has the DRS call the logger by ICP, at host 65 (41 in hexadecimal), on the odd socket of the pair 0
          and 1. That makes the server connection (SC).
      - use: CC
      - type: DUPLEXCONNECT (4, 202, C, 41, 0, I, TOE, TOA)
      - expect: "+ connected"

      - use: UC
      - expect: "ENTER LOGON AND YOUR NAME\r\n"
      - note: What is typed on the dummy is no longer a command. It reaches the logger in EBCDIC, and the answers return in ASCII.
      - type: LOGON SMITH
      - expect: "SMITH LOGGED ON\r\nREADY\r\n"
      - type: LOGOFF
      - expect: "SMITH LOGGED OFF\r\n"
      - note: The logger hangs up. The DRS closes UC and SC, and reports the form's return code on CC.
      - expect: {closed: true}

      - use: CC
      - expect: "TERMINATE, 4, 202, 0\r\n"
      - close

  drs: {host: 3, program: drs}
  logger: {host: 65, program: logger}
