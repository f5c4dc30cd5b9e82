-- arpanet-sim's Wireshark dissector: the 1822 leader (imp1822), the Host-Host protocol of RFC 6529 (hosthost),
-- and the packets between IMPs (impimp).
--
--   tshark -X lua_script:capture.lua -r capture.pcapng -Y 'hosthost.opcode == "RTS"'
--   wireshark -X lua_script:capture.lua capture.pcapng
--
-- A frame is one message between a host and its IMP, leader first, under link type 147 (USER0); or the words of
-- one packet on a line, under 148 (USER1).

local imp = Proto("imp1822", "ARPANET Host-IMP Leader (1822)")
local ncp = Proto("hosthost", "ARPANET Host-Host Protocol")

-- RFC 381 section 2, and RFC 394 section 2.
local TYPES = {
  [0] = "regular", [1] = "error in leader", [2] = "going down", [4] = "NOP", [5] = "RFNM",
  [7] = "destination dead", [8] = "error in data", [9] = "incomplete transmission", [10] = "interface reset",
}
local SUBTYPES = {
  [1] = { [0] = "error flip-flop", "shorter than a leader", "illegal type" },
  [7] = { [0] = "IMP unreachable", "host not up" },
  [9] = { [0] = "host tardy", "too long", "too slow", "lost in the subnet", "no resources" },
}
-- The types whose leaders name a host and a link.
local ADDRESSED = { [0] = true, [5] = true, [7] = true, [8] = true, [9] = true }
local FIRST_PRIVATE_LINK = 191

-- RFC 6529 section IV: each command's name, and the fields after its opcode.
local COMMANDS = {
  [0] = { "NOP" },
  { "RTS", "my_socket", "your_socket", "link" },
  { "STR", "my_socket", "your_socket", "size" },
  { "CLS", "my_socket", "your_socket" },
  { "ALL", "link", "messages", "bits" },
  { "GVB", "link", "message_fraction", "bit_fraction" },
  { "RET", "link", "messages", "bits" },
  { "INR", "link" },
  { "INS", "link" },
  { "ECO", "echo" },
  { "ERP", "echo" },
  { "ERR", "error", "error_data" },
  { "RST" },
  { "RRP" },
}
local OCTETS = { my_socket = 4, your_socket = 4, messages = 2, bits = 4, error_data = 10 }
local WORDING = { link = "link %.0f", size = "size %.0f", messages = "%.0f msg", bits = "%.0f bits" }
local ERRORS = {
  [0] = "undefined error", "illegal opcode", "short parameter space", "bad parameters",
  "request on a non-existent socket", "socket or link not connected",
}
local OPCODES = {}
for code, command in pairs(COMMANDS) do OPCODES[code] = command[1] end

-- The EBCDIC of 1971 (RFC 183 and 338) for the ASCII characters from the blank to the tilde.
local EBCDIC = ByteArray.new(
  "405A7F7B5B6C507D4D5D5C4E6B604B61F0F1F2F3F4F5F6F7F8F97A5E4C7E6E6F" ..
  "7CC1C2C3C4C5C6C7C8C9D1D2D3D4D5D6D7D8D9E2E3E4E5E6E7E8E9AD4ABD716D" ..
  "79818283848586878889919293949596979899A2A3A4A5A6A7A8A98B4F9B5F")
local FROM_ASCII, FROM_EBCDIC = {}, {}
for index = 0, EBCDIC:len() - 1 do
  FROM_ASCII[32 + index] = string.char(32 + index)
  FROM_EBCDIC[EBCDIC:get_index(index)] = string.char(32 + index)
end

-- Old TELNET's signals (RFC 318), and new TELNET's commands and options (RFC 495, 854).
local function numbered(first, names)
  local by_code = {}
  for index, name in ipairs(names) do by_code[first + index - 1] = name end
  return by_code
end
local SIGNALS = numbered(128, { "DATA MARK", "BREAK", "NOP", "NO ECHO", "ECHO", "HIDE YOUR INPUT" })
local TELNET_COMMANDS =
  numbered(240, { "SE", "NOP", "DM", "BRK", "IP", "AO", "AYT", "EC", "EL", "GA", "SB", "WILL", "WONT", "DO", "DONT" })
local TELNET_OPTIONS = {
  [0] = "BINARY", "ECHO", "RECONNECTION", "SUPPRESS-GO-AHEAD", "MESSAGE-SIZE", "STATUS", "TIMING-MARK",
  [255] = "EXTENDED-OPTIONS",
}
local IAC, WILL = 255, 251

-- FTP's replies (RFC 354, 385 and 414). These are not today's codes.
local FTP_REPLIES = {
  [0] = "general information", [30] = "when the server is available", [50] = "a comment",
  [100] = "the status of the server", [150] = "the status of a file", [151] = "a line of a directory",
  [200] = "command accepted", [201] = "transfer aborted", [202] = "nothing to abort", [230] = "logged in",
  [231] = "logged out", [232] = "will log out after the transfer", [250] = "transfer begun", [251] = "a restart marker",
  [252] = "transfer complete", [253] = "file renamed", [254] = "file deleted", [255] = "the server's data socket",
  [256] = "mail delivered", [300] = "greeting", [301] = "the command is unfinished", [330] = "password wanted",
  [331] = "account wanted", [350] = "send the letter", [400] = "no such service", [401] = "no users taken now",
  [430] = "too many tries to log in", [431] = "wrong user or password", [432] = "user not allowed this service",
  [433] = "an account is needed to store files", [434] = "logged out by the operator",
  [435] = "logged out by a system fault", [436] = "the service is shutting down", [450] = "not found",
  [451] = "access denied", [452] = "transfer incomplete", [453] = "no room", [454] = "no data connection could be made",
  [500] = "unknown command", [501] = "bad syntax", [502] = "argument missing", [503] = "arguments conflict",
  [504] = "not possible now", [505] = "conflicts with an earlier command", [506] = "not implemented",
}
local FTP_SOCKET = 3

local leader = {
  priority = ProtoField.bool("imp1822.priority", "Priority", 8, nil, 0x80),
  for_imp = ProtoField.bool("imp1822.for_imp", "For or from the IMP", 8, nil, 0x40),
  trace = ProtoField.bool("imp1822.trace", "Trace", 8, nil, 0x20),
  octal = ProtoField.bool("imp1822.octal", "Octal", 8, nil, 0x10),
  type = ProtoField.uint8("imp1822.type", "Type", base.DEC, TYPES, 0x0F),
  host = ProtoField.uint8("imp1822.host", "Other host"),
  port = ProtoField.uint8("imp1822.port", "Its port", base.DEC, nil, 0xC0),
  imp = ProtoField.uint8("imp1822.imp", "Its IMP", base.DEC, nil, 0x3F),
  link = ProtoField.uint8("imp1822.link", "Link"),
  id = ProtoField.uint8("imp1822.id", "Id", base.DEC, nil, 0xF0),
  subtype = ProtoField.uint8("imp1822.subtype", "Subtype", base.DEC, nil, 0x0F),
  interface = ProtoField.uint8("imp1822.interface", "At the interface of host"),
  to_imp = ProtoField.bool("imp1822.to_imp", "From the host to its IMP"),
  data = ProtoField.bytes("imp1822.data", "Data"),
}
local header = {
  m1 = ProtoField.uint8("hosthost.m1", "M1"),
  byte_size = ProtoField.uint8("hosthost.byte_size", "Byte size"),
  byte_count = ProtoField.uint16("hosthost.byte_count", "Byte count"),
  m2 = ProtoField.uint8("hosthost.m2", "M2"),
  opcode = ProtoField.uint8("hosthost.opcode", "Opcode", base.DEC, OPCODES),
  my_socket = ProtoField.uint32("hosthost.my_socket", "My socket"),
  your_socket = ProtoField.uint32("hosthost.your_socket", "Your socket"),
  link = ProtoField.uint8("hosthost.link", "Link"),
  size = ProtoField.uint8("hosthost.size", "Byte size of the connection"),
  messages = ProtoField.uint16("hosthost.messages", "Messages"),
  bits = ProtoField.uint32("hosthost.bits", "Bits"),
  message_fraction = ProtoField.uint8("hosthost.message_fraction", "Messages, in 128ths"),
  bit_fraction = ProtoField.uint8("hosthost.bit_fraction", "Bits, in 128ths"),
  echo = ProtoField.uint8("hosthost.echo", "Data"),
  error = ProtoField.uint8("hosthost.error", "Error", base.DEC, ERRORS),
  error_data = ProtoField.bytes("hosthost.error_data", "What was in error"),
  data = ProtoField.bytes("hosthost.data", "Data"),
  number = ProtoField.uint32("hosthost.number", "As one 32-bit byte, such as the socket S of ICP"),
  ascii = ProtoField.string("hosthost.ascii", "As ASCII"),
  ebcdic = ProtoField.string("hosthost.ebcdic", "As EBCDIC"),
  telnet = ProtoField.string("hosthost.telnet", "TELNET signal or command"),
  ftp_reply = ProtoField.uint16("hosthost.ftp_reply", "FTP reply", base.DEC, FTP_REPLIES),
  padding = ProtoField.bytes("hosthost.padding", "Padding"),
}
imp.fields = leader
ncp.fields = header

local malformed = ProtoExpert.new("imp1822.malformed", "Malformed message", expert.group.MALFORMED, expert.severity.WARN)
imp.experts = { malformed }

local direction_field = Field.new("frame.packet_flags_direction")
local interface_field = Field.new("frame.interface_name")
local OUTBOUND = 2

local function fault(tree, why)
  tree:add_proto_expert_info(malformed, why)
  return "[" .. why .. "]"
end

-- The text with a full stop for each byte that is no graphic, and how much it looks like prose.
local function decode(range, characters)
  local bytes, shown = range:bytes(), {}
  for index = 0, bytes:len() - 1 do shown[index + 1] = characters[bytes:get_index(index)] or "." end
  local text = table.concat(shown)
  return text, select(2, text:gsub("[%w ]", ""))
end

-- A message does not say what its connection is for. It is taken for TELNET if every byte of 128 and up can be.
local function telnet_in(text)
  local bytes, found, at = text:bytes(), {}, 0
  local function byte(index) return index < bytes:len() and bytes:get_index(index) or nil end
  while at < bytes:len() do
    local name, length = SIGNALS[byte(at)], 1
    if byte(at) == IAC and TELNET_COMMANDS[byte(at + 1)] then
      local command, option = byte(at + 1), byte(at + 2)
      name, length = "IAC " .. TELNET_COMMANDS[command], 2
      if command >= WILL and option then
        name, length = TELNET_COMMANDS[command] .. " " .. (TELNET_OPTIONS[option] or "OPTION " .. option), 3
      end
    end
    if name then found[#found + 1] = { name = name, at = at, length = length }
    elseif byte(at) >= 128 then return {} end
    at = at + length
  end
  return found
end

local function dissect_data(text, byte_size, tree)
  tree:add(header.data, text)
  if byte_size == 32 and text:len() == 4 then
    tree:add(header.number, text)
    return string.format("the number %.0f", text:uint())
  end
  local ascii, ascii_score = decode(text, FROM_ASCII)
  local ebcdic, ebcdic_score = decode(text, FROM_EBCDIC)
  tree:add(header.ascii, text, ascii)
  tree:add(header.ebcdic, text, ebcdic)
  local telnet = byte_size == 8 and telnet_in(text) or {}
  -- Old TELNET's signals are small letters in EBCDIC.
  if #telnet > 0 and (telnet[1].length > 1 or text:len() == 1 or ascii_score >= ebcdic_score) then
    local shown, from = {}, 1
    for _, each in ipairs(telnet) do
      tree:add(header.telnet, text:range(each.at, each.length), each.name)
      shown[#shown + 1] = ascii:sub(from, each.at) .. "<" .. each.name .. ">"
      from = each.at + each.length + 1
    end
    return '"' .. (table.concat(shown) .. ascii:sub(from)):sub(1, 100) .. '"'
  end
  return ebcdic_score > ascii_score and 'EBCDIC "' .. ebcdic:sub(1, 60) .. '"' or '"' .. ascii:sub(1, 60) .. '"'
end

-- FTP's replies are on the link that the user names in its RTS from U+2, after one from U to socket 3. The capture
-- is read in order once, and the frames that hold replies are noted then. A way begins "SENDER RECEIVER".
local ftp_sockets, ftp_links, ftp_frames

function imp.init()
  ftp_sockets, ftp_links, ftp_frames = {}, {}, {}
end

local function follow_rts(way, mine, yours, link)
  local back = way:gsub("(%d+) (%d+)", "%2 %1", 1)
  ftp_links[back .. link] = ftp_sockets[way .. mine]
  ftp_sockets[way .. (mine + 2)] = yours == FTP_SOCKET or nil
end

local function dissect_ftp(text, tree)
  local shown = {}
  for at, digits in ("\n" .. text:raw()):gmatch("()\n(%d%d%d) ") do
    local meaning = FTP_REPLIES[tonumber(digits)]
    tree:add(header.ftp_reply, text:range(at - 1, 3), tonumber(digits))
    if meaning ~= shown[#shown] then shown[#shown + 1] = meaning end
  end
  return #shown > 0 and " [FTP: " .. table.concat(shown, "; ") .. "]" or ""
end

local function dissect_commands(text, tree, way)
  local shown, at = {}, 0
  while at < text:len() do
    local command, length = COMMANDS[text:range(at, 1):uint()], 1
    if not command then return fault(tree, "illegal opcode") end
    for index = 2, #command do length = length + (OCTETS[command[index]] or 1) end
    if at + length > text:len() then return fault(tree, "short parameter space") end
    if way and command[1] == "RTS" then
      follow_rts(way, text:range(at + 1, 4):uint(), text:range(at + 5, 4):uint(), text:range(at + 9, 1):uint())
    end
    local branch, values = tree:add(text:range(at, length), command[1]), {}
    branch:add(header.opcode, text:range(at, 1))
    at = at + 1
    for index = 2, #command do
      local name = command[index]
      local range = text:range(at, OCTETS[name] or 1)
      branch:add(header[name], range)
      if range:len() <= 4 then values[#values + 1] = string.format(WORDING[name] or "%.0f", range:uint()) end
      at = at + range:len()
    end
    shown[#shown + 1] = command[1] .. (#values > 0 and "(" .. table.concat(values, ", ") .. ")" or "")
    branch:set_text(shown[#shown])
  end
  return table.concat(shown, " ")
end

-- `way` is given only when the frame is read for the first time.
local function dissect_host_host(tvb, link, root, frame, way)
  local tree = root:add(ncp, tvb(4))
  if tvb:len() < 9 then return fault(tree, "the header is shorter than 72 bits") end
  tree:add(header.m1, tvb(4, 1))
  tree:add(header.byte_size, tvb(5, 1))
  tree:add(header.byte_count, tvb(6, 2))
  tree:add(header.m2, tvb(8, 1))
  local byte_size = tvb(5, 1):uint()
  local octets = math.ceil(byte_size * tvb(6, 2):uint() / 8)
  if 9 + octets > tvb:len() then return fault(tree, "the text is shorter than its byte count") end
  local summary = "no text"
  if octets > 0 and link == 0 then summary = dissect_commands(tvb(9, octets), tree, way) end
  if octets > 0 and link > 0 then summary = "link " .. link .. ": " .. dissect_data(tvb(9, octets), byte_size, tree) end
  if way and ftp_links[way .. link] then ftp_frames[frame] = true end
  if octets > 0 and link > 0 and ftp_frames[frame] then summary = summary .. dissect_ftp(tvb(9, octets), tree) end
  if 9 + octets < tvb:len() then tree:add(header.padding, tvb(9 + octets)) end
  return summary
end

-- The leader names only the other host. The capture says whose interface this is, and which way the message went.
local function dissect_parties(pinfo, tree)
  local direction, interface = direction_field(), interface_field()
  local address = interface and tonumber(tostring(interface.value):match("^host (%d+)$") or "")
  if not (direction and address) then return end
  local to_imp = direction.value == OUTBOUND
  tree:add(leader.interface, address):set_generated()
  tree:add(leader.to_imp, to_imp):set_generated()
  local host, its_imp = "host " .. address, "IMP " .. address % 64
  pinfo.cols.src = to_imp and host or its_imp
  pinfo.cols.dst = to_imp and its_imp or host
  return to_imp, address
end

function imp.dissector(tvb, pinfo, root)
  pinfo.cols.protocol = "1822"
  local tree = root:add(imp, tvb(0, math.min(4, tvb:len())))
  local to_imp, address = dissect_parties(pinfo, tree)
  if tvb:len() < 4 then
    pinfo.cols.info = fault(tree, "shorter than a leader")
    return
  end
  for _, name in ipairs({ "priority", "for_imp", "trace", "octal", "type" }) do tree:add(leader[name], tvb(0, 1)) end
  local host = tree:add(leader.host, tvb(1, 1))
  host:add(leader.port, tvb(1, 1))
  host:add(leader.imp, tvb(1, 1))
  tree:add(leader.link, tvb(2, 1))
  tree:add(leader.id, tvb(3, 1))
  tree:add(leader.subtype, tvb(3, 1))

  local kind, other, link, subtype = tvb(0, 1):uint() % 16, tvb(1, 1):uint(), tvb(2, 1):uint(), tvb(3, 1):uint() % 16
  if kind ~= 0 then
    local meaning = (SUBTYPES[kind] or {})[subtype]
    pinfo.cols.info = (TYPES[kind] or "type " .. kind) .. (meaning and " (" .. meaning .. ")" or "")
      .. (ADDRESSED[kind] and " for host " .. other .. ", link " .. link or "")
    return
  end
  local way = (to_imp == false and "from" or "to") .. " host " .. other .. ", "
  if link >= FIRST_PRIVATE_LINK then
    if tvb:len() > 4 then tree:add(leader.data, tvb(4)) end
    pinfo.cols.info = way .. "link " .. link
  else
    pinfo.cols.protocol = "Host-Host"
    -- A message is in the capture at both of its interfaces, and each is followed apart.
    local hosts = address and not pinfo.visited
      and (to_imp and address .. " " .. other or other .. " " .. address) .. " at host" .. address .. " " or nil
    pinfo.cols.info = way .. dissect_host_host(tvb, link, root, pinfo.number, hosts)
  end
end

-- Between IMPs, as in BBN's program of 1973. Each field has its word, from 1, and its mask in that word.
local line = Proto("impimp", "ARPANET IMP-IMP Packet")
local line_fields = {
  text = ProtoField.bytes("impimp.text", "Text"),
  hops = ProtoField.uint16("impimp.hops", "Hops", base.DEC, nil, 0xF800),
  delay = ProtoField.uint16("impimp.delay", "Delay", base.DEC, nil, 0x07FF),
  checksum = ProtoField.uint16("impimp.checksum", "Checksum", base.OCT),
  checksum_ok = ProtoField.bool("impimp.checksum_ok", "The checksum is right"),
  kind = ProtoField.string("impimp.kind", "Kind"),
}
local function layout(rows)
  for _, row in ipairs(rows) do
    local name = row[2]
    line_fields[name] = line_fields[name] or ProtoField.uint16("impimp." .. name, row[4], base.DEC, nil, row[3])
  end
  return rows
end
local ACKS = { 1, "acks", 0x00FF, "Acknowledgements" }
local PACKET = layout({
  { 1, "odd_even", 0x8000, "Odd/even" }, { 1, "channel", 0x1F00, "Channel" }, ACKS,
  { 2, "number", 0xFF00, "Message number" }, { 2, "single", 0x80, "Single packet" },
  { 2, "request", 0x40, "Request, or in a reply RFNM" }, { 2, "order", 0x30, "Priority order" },
  { 2, "incomplete", 0x08, "Incomplete" }, { 2, "transmission", 0x04, "Transmission, not reply" },
  { 2, "give_back", 0x02, "Give back, or in a reply allocate" },
  { 3, "priority", 0x8000, "Priority" }, { 3, "for_imp", 0x4000, "For the IMP" }, { 3, "trace", 0x2000, "Trace" },
  { 3, "octal", 0x1000, "Octal" }, { 3, "packet", 0x0700, "Packet number, or in a reply dead" },
  { 3, "destination_port", 0xC0, "Destination port" }, { 3, "destination", 0x3F, "Destination IMP" },
  { 4, "last", 0x8000, "Last packet" }, { 4, "from_imp", 0x4000, "From the IMP" },
  { 4, "high_end", 0x0200, "From the higher-numbered end" },
  { 4, "source_port", 0xC0, "Source port" }, { 4, "source", 0x3F, "Source IMP" },
  { 5, "link", 0xFF00, "Link" }, { 5, "id", 0xF0, "Id" }, { 5, "subtype", 0x07, "Subtype" },
})
local SENDER = { 2, "sender", 0x3F00, "Sender" }
local NULL = layout({ ACKS, SENDER, { 2, "heard_you", 0x10, "I heard you" }, { 3, "clock", 0xFFFF, "Clock" } })
local ROUTING = layout({ ACKS, SENDER, { 3, "serial", 0xFF00, "Serial number" } })
line.fields = line_fields

local function kind_of(has, words)
  if has.transmission then
    return words > 5 and "data" or has.incomplete and "query" or has.give_back and "give back" or "request"
  end
  return has.packet and "dead" or has.incomplete and "incomplete" or has.request and "RFNM" or "allocate"
end

function line.dissector(tvb, pinfo, root)
  pinfo.cols.protocol = "IMP-IMP"
  local tree, words = root:add(line, tvb()), math.floor(tvb:len() / 2)
  local interface = interface_field()
  local from, to = tostring(interface and interface.value):match("^line (%d+) to (%d+)$")
  if from then pinfo.cols.src, pinfo.cols.dst = "IMP " .. from, "IMP " .. to end
  if words < 5 then
    pinfo.cols.info = fault(tree, "shorter than five words")
    return
  end
  local function word(number) return tvb(2 * number - 2, 2) end
  local marks = word(2):uint() % 4
  local rows = marks == 3 and NULL or marks == 1 and ROUTING or PACKET
  -- The fields that are not zero.
  local has = {}
  for _, row in ipairs(rows) do
    if row[1] < words then
      tree:add(line_fields[row[2]], word(row[1]))
      local unit = 1
      while row[3] % (2 * unit) == 0 do unit = 2 * unit end
      local value = math.floor(word(row[1]):uint() % (row[3] + unit) / unit)
      has[row[2]] = value > 0 and value or nil
    end
  end
  local kind, detail = "null", has.heard_you and ", I heard you" or ""
  if rows == ROUTING then
    kind, detail = "routing", ", serial " .. (has.serial or 0)
    for number = 1, words - 5 do
      local entry = word(4 + number)
      if entry:uint() ~= 0xFFFF then
        local branch = tree:add(entry, "To IMP " .. number)
        branch:add(line_fields.hops, entry)
        branch:add(line_fields.delay, entry)
      end
    end
  elseif rows == PACKET then
    kind = kind_of(has, words)
    detail = ", IMP " .. (has.source or 0) .. " to " .. (has.destination or 0) .. ", message " .. (has.number or 0)
    if kind == "data" then detail = detail .. ", packet " .. (has.packet or 0) .. (has.last and " (last)" or "") end
    if words > 6 then tree:add(line_fields.text, tvb(10, 2 * words - 12)) end
  end
  local sum = 0
  for number = 1, words do sum = sum + word(number):uint() end
  local ok = sum % 65536 == words - 1
  tree:add(line_fields.checksum, word(words))
  tree:add(line_fields.checksum_ok, ok):set_generated()
  tree:add(line_fields.kind, kind):set_generated()
  pinfo.cols.info = kind .. detail .. (ok and "" or " [wrong checksum]")
end

local encapsulations, link_types = DissectorTable.get("wtap_encap"), wtap_encaps or wtap
encapsulations:add(link_types.USER0, imp)
encapsulations:add(link_types.USER1, line)
