title: "Failure: the lost ALL"
intro: |
  The hosts' protocol trusted the IMPs to deliver everything, so it numbered nothing and repeated nothing. But an IMP
  that has acknowledged a packet holds the only copy on its way. If that IMP crashes, the packet is gone.

  Suppose that it held an ALL. The receiver has added the allocation to its count, and waits for data. The sender's count
  is zero, and it waits for an ALL. Both obey the protocol, and both will wait for ever.

  In your run, $here sends $characters characters to a reader at $there, which pauses part of the way through. Its next ALL
  has to pass through IMP $middle.
reading:
  - RFC 635, "Host Retransmission, Sequencing, and Duplicate Detection" and "Flow Control".
  - RFC 528, section 1, where lost allocations are among the hosts' complaints.
  - RFC 6529, section 2, on why the protocol had no error control.

draw:
  route:
    - {here: MIT, sender: 6, middle: 10, there: CASE, reader: 13}
    - {here: UTAH, sender: 4, middle: 12, there: MIT, reader: 6}
    - {here: UCLA, sender: 1, middle: 7, there: BBN, reader: 5}
    - {here: MITRE, sender: 17, middle: 15, there: HARVARD, reader: 9}
  window: {from: 5600, to: 8000, step: 8}
  characters: {from: 6500, to: 7500}
  text: {letters: $characters}
  crash: {from: 10600, to: 11400}

fix:
  say: |
    The reader's NCP now keeps each message until its RFNM comes, and sends it again if the IMP reports it lost. The
    protocol did not ask for this. The cut and the crash are the same.
  from: {resend: false}
  to: {resend: true}

scenario: |
  network: arpanet-1971
  hosts:
    $reader: {resend: $resend}
  actors:
    sender:
      host: $sender
      script:
        - connect: {from: 301, host: $reader, socket: 200}
        - send: &text $text
        - close
    reader:
      host: $reader
      script:
        - listen: {socket: 200, allocation: {messages: 1, bits: $window}}
        - wait: 10s
        - note: The reader reads on, and its NCP allocates. IMP $middle takes the packet, but cannot pass it on.
        - expect: *text
  faults:
    - {at: 9900ms, cut: [$middle, $sender]}
    - {at: ${crash}ms, crash: {imp: $middle}}

show:
  - events: {type: data.received}
    say: The text flows, an allocation at a time, until the reader pauses and the sender runs out.
  - events: {type: command.sent, command.op: ALL}
    after: {type: note}
    before: {type: fault}
  - events: {type: packet, kind: data, repeat: false}
    after: {type: note}
    before: {type: fault}
  - events: {type: packetDropped, reason: crash}
  - events: {type: message, direction: toHost, leader.type: 9}
    say: The IMPs have long since found a way round. The reader's IMP asks after the message, and tells its host that it was lost.
  - events: {type: ncp.trouble}
  - events: {type: command.received, command.op: ALL}
    after: {type: ncp.trouble}
    most: 1

questions:
  - id: believes
    ask: At the end, the sender's counter of bits is zero. What does the reader's NCP believe that it is?
    answer:
      after: {type: note}
      first: {type: command.sent, command.op: ALL}
      field: command.bits
    hint: The two counts agreed until one ALL was sent and never received.
    why: Nothing makes the NCPs compare their counts, so they stay wrong.
  - id: arrived
    ask: How many bits of the text ever arrive?
    answer: {sum: {type: data.received}, field: bits}
    hint: Add up the data that the reader gets.
    why: The rest waits at a healthy host, with a working path to a reader who wants it.
  - id: recovers
    fixed: true
    ask: How many milliseconds pass from the crash until the sender gets the ALL?
    answer:
      after: {type: fault, fault.crash.imp: $middle}
      timeTo: {type: command.received, command.op: ALL}
    hint: Find the first ALL that the sender gets after the crash.
    why: It is slow, and it works only because the IMP's report is right. Had the ALL arrived after all, a second would promise room that was not there.

closing: |
  Only the two ends can know what has arrived. So TCP numbers every byte, the receiver acknowledges by number, and the
  sender repeats what is not acknowledged. The window is told afresh in every segment, and a sender that has none keeps
  asking. A loss or a duplicate then does no harm, wherever it happens.

  Hosts that work like that need no promises from the network, so any network will do, or a chain of different ones. That
  is the Internet. The ARPANET changed over to it on 1 January 1983.
