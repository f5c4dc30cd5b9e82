// Wireshark's tshark reads a capture with the dissector that was written beside it.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ECHO } from '../app/views/support.js';
import { arpanet, scratch } from '../support/cli.js';

function capture(yaml, ...flags) {
  const cwd = scratch({ 's.yaml': yaml });
  arpanet(['export', 's.yaml', '--format', 'pcapng', '-o', 'c.pcapng', ...flags], { cwd });
  const tshark = (filter, ...fields) => {
    const args = [
      '-X',
      'lua_script:c.lua',
      '-r',
      'c.pcapng',
      '-Y',
      filter,
      '-T',
      'fields',
      ...fields.flatMap((field) => ['-e', field]),
    ];
    const { status, stdout, stderr, error } = spawnSync('tshark', args, {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, TZ: 'UTC' },
    });
    expect([status, error ?? stderr.replace(/Running as user.*\n/, '')]).toEqual([0, '']);
    return stdout
      .split('\n')
      .slice(0, -1)
      .map((line) => line.split('\t'));
  };
  return { cwd, tshark };
}

const FAULTY = '_ws.malformed || _ws.lua.error || _ws.expert';

test('ICP is decoded and can be filtered, at both interfaces', () => {
  const { tshark } = capture(ECHO);
  const fields = [
    'imp1822.interface',
    'imp1822.to_imp',
    'imp1822.host',
    'hosthost.my_socket',
    'hosthost.link',
    '_ws.col.Info',
  ];
  const call = tshark('hosthost.opcode == "RTS" && hosthost.your_socket == 7 && hosthost.byte_count == 10', ...fields);
  // Newer releases of tshark spell a boolean out.
  expect(call.map((row) => row.join(' ').replace('True', '1').replace('False', '0'))).toEqual([
    '4 1 3 1000 2 to host 3, RTS(1000, 7, link 2)',
    '3 0 4 1000 2 from host 4, RTS(1000, 7, link 2)',
  ]);
  const [[socket]] = tshark('hosthost.number', 'hosthost.number');
  expect(
    tshark(`hosthost.your_socket == ${socket} && hosthost.my_socket == 1003`, 'frame.number').length,
  ).toBeGreaterThan(1);
  expect(tshark('hosthost.ebcdic == "GOOD BYE"', 'imp1822.interface').flat()).toEqual(['4', '3', '3', '4']);
  expect(tshark(FAULTY, 'frame.number')).toEqual([]);
});

test('every message is a frame, at its simulated time on a day of 1969', () => {
  const { cwd, tshark } = capture(ECHO);
  const lines = arpanet(['export', 's.yaml', '--format', 'jsonl', '--layers', 'message'], { cwd })
    .stdout.trimEnd()
    .split('\n');
  const messages = lines.map((line) => JSON.parse(line)).filter(({ type }) => type === 'message');
  const frames = tshark('imp1822', 'frame.time_relative', 'frame.len', 'frame.packet_id', 'frame.time');
  expect(frames.map(([time, length, id]) => [Math.round(time * 1e6), Number(length), Number(id)])).toEqual(
    messages.map(({ timeUs, bytes, id }) => [timeUs, bytes.length / 2, id]),
  );
  expect(frames[0][3]).toContain('1969');
});

test('every graphic is read back from EBCDIC and from ASCII', () => {
  const graphics = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => 32 + index));
  const text = JSON.stringify(graphics);
  const { tshark } = capture(
    ECHO.replaceAll('"GOOD BYE"', () => text).replaceAll(': LO', () => `: ${text}`),
    '--layers',
    'dialogue',
  );
  // Some releases double a backslash.
  const [ascii, ebcdic] = tshark(
    'hosthost.byte_count == 95 && imp1822.host == 3 && imp1822.to_imp == 1',
    'hosthost.ascii',
    'hosthost.ebcdic',
  );
  expect([ascii[0], ebcdic[1]].map((each) => each.replace('\\\\', '\\'))).toEqual([graphics, graphics]);
});

test('a dead host and bare traffic are decoded, and a bad command is flagged without an error of Lua', () => {
  const { cwd, tshark } = capture(`actors:
    load: {host: 1, program: traffic, to: 2, bits: 13, every: 1s, count: 1}
    user: {host: 4, script: [{ping: 3}]}`);
  expect(tshark('imp1822.type == 7', '_ws.col.Info')).toEqual([['destination dead (host not up) for host 3, link 0']]);
  expect(tshark('imp1822.data && !hosthost', 'imp1822.interface').flat()).toEqual(['1', '2']);
  const bytes = readFileSync(join(cwd, 'c.pcapng'));
  // The opcode of the ECO, after its leader and header.
  bytes[bytes.indexOf(Buffer.from('000300000008000200', 'hex')) + 9] = 99;
  writeFileSync(join(cwd, 'c.pcapng'), bytes);
  expect(tshark(FAULTY, '_ws.expert.message')).toEqual([['illegal opcode']]);
});

test("TELNET's options and signals are named, and EBCDIC is not taken for them", () => {
  const sends = ['{hex: FFFB01 FFFD03 4869 FFF9}', '{hex: 85 50617373}', '{ebcdic: "a bad cab"}'];
  const steps = sends.map((data) => `{send: ${data}}, {expect: ${data}}`).join(', ');
  const { tshark } = capture(`actors:
    echo: {host: 3, program: echo}
    user: {host: 4, script: [{icp: {host: 3, socket: 7}}, ${steps}]}`);
  const rows = tshark(
    'hosthost.telnet && imp1822.interface == 4 && imp1822.to_imp == 1',
    'hosthost.telnet',
    '_ws.col.Info',
  );
  expect(rows).toEqual([
    ['WILL ECHO,DO SUPPRESS-GO-AHEAD,IAC GA', expect.stringContaining('"<WILL ECHO><DO SUPPRESS-GO-AHEAD>Hi<IAC GA>"')],
    ['HIDE YOUR INPUT', expect.stringContaining('"<HIDE YOUR INPUT>Pass"')],
  ]);
  expect(tshark(FAULTY, 'frame.number')).toEqual([]);
});

test("FTP's replies are named, at both interfaces, and text that only looks like one is not", () => {
  const { tshark } = capture(`actors:
    files: {host: 3, program: ftp, users: {DOE: {files: {F: "450 in a file"}}}}
    user:
      host: 4
      script:
        - listen: {socket: 516, wait: false}
        - telnet: {host: 3, socket: 3, from: 512}
        - type: "USER DOE\\n200 typed\\nRETR F"
        - expect: "252 "`);
  for (const host of [3, 4]) {
    const rows = tshark(`hosthost.ftp_reply && imp1822.interface == ${host}`, 'hosthost.ftp_reply', '_ws.col.Info');
    expect(rows.map(([codes]) => codes).join()).toBe('300,230,500,255,250,252');
    expect(rows.at(-1)[1]).toContain('transfer complete]');
  }
  expect(tshark(FAULTY, 'frame.number')).toEqual([]);
});

test('a capture of nothing is still a capture', () => {
  expect(capture(ECHO, '--from', '1h').tshark('frame', 'frame.number')).toEqual([]);
});

test('on request the lines are in the capture, and each checksum holds', () => {
  expect(capture(ECHO).tshark('impimp', 'frame.number')).toEqual([]);
  const { tshark } = capture(`${ECHO}imp: {version: 3050}\n`, '--layers', 'message,packet,routing', '--to', '1s');
  expect(tshark(`${FAULTY} || impimp.checksum_ok == 0`, 'frame.number')).toEqual([]);
  // The first message goes from Utah (4) by way of SRI (2) to UCSB (3), and its RFNM comes back.
  const first = tshark('impimp.number == 0 && impimp.source', 'frame.interface_name', 'impimp.kind', 'impimp.source');
  expect(
    first.filter(([, kind, source]) => source === (kind === 'data' ? '4' : '3')).map((row) => row.join(' ')),
  ).toEqual(['line 4 to 2 data 4', 'line 2 to 3 data 4', 'line 3 to 2 RFNM 3', 'line 2 to 4 RFNM 3']);
  // Utah is two hops from IMPs 1 and 3, and one from SRI. A line costs 4.
  const [table] = tshark('impimp.kind == "routing" && impimp.sender == 4', 'frame.len', 'impimp.hops', 'impimp.delay');
  expect(table).toEqual(['136', '2,1,2,0', '8,4,8,0']);
});

test("an IMP's routing messages are numbered in turn", () => {
  const { tshark } = capture('until: 2s\nactors: {}\n', '--layers', 'routing');
  // The default IMP numbers and sends one table at each tick of 640 ms.
  const serials = tshark('impimp.serial && frame.interface_name == "line 4 to 2"', 'impimp.serial').flat();
  expect(serials.slice(0, 3)).toEqual(['1', '2', '3']);
});
