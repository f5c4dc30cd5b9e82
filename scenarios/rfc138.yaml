title: "RFC 138: the DRS as first drafted"
description: >
  A month before RFC 166, the DRS had another ICP, a longer DUPLEXCONNECT and another dialect of forms. Here the draft's
  packing form shortens an EBCDIC record, and its form for records of any length brings back the answer.
network: arpanet-1971

actors:
  originator:
    host: RAND-65
    script:
      - note: In RFC 80's ICP the caller keeps its socket, here 100 (hexadecimal), where later it would move to 102.
      - telnet: {host: 3, socket: 1281, from: 0x100, icp: rfc80}
      - expect: "user ID"
      - type: RAND
      - expect: "+ hello"

      - note: >
          The packing form counts equal characters in a loop. Rule 2 takes one and jumps back, which works only in this
          dialect: in RFC 166 a jump from the input side leaves the input pointer where it was.
      - type: |
          DEFFORM (PACK)
          1 (,X,X"FF",2 : S(R(99))) ;
            CHAR(,E,,1 : F(R(98))) , (CNT .<=. 1) ;
          2 (,E,CHAR,1 : F(3)) , (CNT .<=. CNT+1 : U(2)) ;
          3 : (,B,CNT,8), CHAR, (:U(1));
          ENDFORM (PACK)
      - expect: "+ PACK stored"

      - note: "The sign # for \"any number\" stands in the length. RFC 166 moved it to the front, to the replication."
      - type: |
          DEFFORM (RECORD)
          1 CHAR(,E,,#), (,X,X"FF",2) : (,A,CHAR,), (:U(1));
          ENDFORM (RECORD)
      - expect: "+ RECORD stored"

      - note: DUPLEXCONNECT has ten parameters. It names each send socket too, so a process's two need not be neighbours.
      - type: DUPLEXCONNECT (2, 555, 200, D, 41, 1, 0, I, PACK, RECORD)
      - expect: "+ connected"
      - expect: "TERMINATE, 2, 200, 99\r\n"
      - close

  drs: {host: 3, program: drs, dialect: rfc138, icp: rfc80}

  user:
    host: 2
    script:
      - listen: {socket: 0x200, wait: false, as: in}
      - listen: {socket: 0x555, as: out}
      - send: {ebcdic: "AAAAAAAABBBBBCCC."}
      - use: in
      - expect: "GOT 16 LETTERS IN 6 BYTES"
      - note: X'FF' is the packing form's signal to stop, with return code 99.
      - use: out
      - send: {hex: FF}
      - expect: {closed: true}

  server:
    host: 65
    script:
      - answer: {socket: 1, icp: rfc80}
      - expect: {hex: "08 C1  05 C2  03 C3"}
      - note: Eight As, five Bs and three Cs have each become a count and a letter.
      - send: {ebcdic: "GOT 16 LETTERS IN 6 BYTES"}
      - send: {hex: FF}
      - expect: {hex: "01 4B"}
      - note: The full stop comes last, because only the next character could show that its run had ended.
      - expect: {closed: true}
