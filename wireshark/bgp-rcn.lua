-- SPDX-License-Identifier: GPL-2.0-or-later
-- Decodes RCN's capability, attribute, and messages, as docs/wire-format.md has them. BGP's own
-- dissector takes no plug-ins for these, so this runs after it. The codes can be configured, so
-- each is recognised by its magic number.

-- luacheck: read globals Address Field Proto ProtoExpert ProtoField base expert
-- luacheck: read globals register_postdissector

local rcn = Proto("bgp_rcn", "BGP Root Cause Notification")
local bgp_messages = Field.new("bgp")

local HEADER, OPEN, UPDATE, CAPABILITY, NOTICE = 19, 1, 2, 6, 239
local LINK, NETWORK, FAIL_CHECK = 3, 4, 5
local NO_NOTICES = { [7] = "trail_list", [8] = "switches" }
local SUBTYPES = {
    "Singly connected router",
    "Multiply connected router",
    "Link",
    "Network",
    "FAIL CHECK",
    "ROUTER OK",
}

local fields = {}
local function define(kind, name, label, ...)
    fields[name] = ProtoField[kind]("bgp_rcn." .. name, label, ...)
end
define("uint8", "version", "Version")
define("none", "capability", "Capability")
define("uint8", "capability.attribute_type", "Attribute type")
define("bool", "capability.notices", "Notices", 16, nil, 0x0001)
define("bool", "capability.cuts", "Cuts", 16, nil, 0x0002)
define("bool", "capability.discards_loops", "Discards routes with its own AS", 16, nil, 0x0004)
define("bool", "capability.switches", "Switches", 16, nil, 0x0008)
define("none", "switches", "Switches")
define("bool", "switches.rcn", "RCN is on", 8, nil, 0x01)
define("bool", "switches.notices", "Notices are on", 8, nil, 0x02)
define("none", "attribute", "Attribute")
define("bool", "attribute.replay", "Replay", 8, nil, 0x01)
define("bool", "attribute.query", "Query", 8, nil, 0x02)
define("bool", "attribute.cuts", "With cuts", 8, nil, 0x04)
define("bool", "stamp.same_hop", "In the same hop as the stamp before", 8, nil, 0x01)
define("bool", "stamp.after_gap", "After a gap", 8, nil, 0x02)
define("bool", "stamp.link_bypassed", "Link bypassed", 8, nil, 0x04)
define("bool", "stamp.hop_bypassed", "Hop bypassed", 8, nil, 0x08)
define("none", "trail_list", "Trail list")
define("none", "trail_list.group", "Prefixes with one trail")
define("none", "notice", "Notice")
define("uint8", "notice.subtype", "Subtype", base.DEC, SUBTYPES)
define("bool", "notice.blocked", "Blocked", 8, nil, 0x01)
define("bool", "notice.sole", "Sole neighbor", 8, nil, 0x02)
define("bool", "notice.graceful", "Restarts gracefully", 8, nil, 0x04)
define("bool", "notice.lost", "Last link lost", 8, nil, 0x08)
define("uint8", "notice.hops_left", "Hops left")
define("string", "prefix", "Prefix")
local ROLES = { stamp = "Stamp", cause = "Cause", originator = "Originator", subject = "Subject", via = "Via" }
for role, label in pairs(ROLES) do
    define("none", role, label)
    define("uint32", role .. ".asn", "AS number")
    define("ipv4", role .. ".router_id", "Router id")
end
for _, role in ipairs({ "stamp", "cause", "notice" }) do
    define("uint64", role .. ".tick", "Tick")
    define("uint16", role .. ".run", "Run")
end
for _, role in ipairs({ "cause", "notice" }) do
    define("uint32", role .. ".life", "Remaining life (ms)")
end
rcn.fields = fields

local malformed =
    ProtoExpert.new("bgp_rcn.malformed", "Malformed RCN data", expert.group.MALFORMED, expert.severity.WARN)
rcn.experts = { malformed }

local function add(tree, name, ...)
    return tree:add(fields[name], ...)
end

local function add_speaker(tree, role, range)
    local item = add(tree, role, range)
    add(item, role .. ".asn", range(0, 4))
    add(item, role .. ".router_id", range(4, 4))
    return item:append_text((": %s (AS %s)"):format(tostring(range(4, 4):ipv4()), tostring(range(0, 4):uint64())))
end

-- Returns its size. Addresses are `padded` to 16 bytes in a query.
local function add_prefix(tree, value, offset, padded)
    local family, length = value(offset, 1):uint(), value(offset + 1, 1):uint()
    assert(length <= ({ 32, 128 })[family])
    local range = value(offset, 2 + (padded and 16 or math.ceil(length / 8)))
    local bytes = range:bytes()
    bytes:set_size(18)
    local groups = {}
    for index = 0, family == 1 and 3 or 7 do
        groups[#groups + 1] = family == 1 and tostring(bytes:get_index(2 + index))
            or ("%x"):format(256 * bytes:get_index(2 + 2 * index) + bytes:get_index(3 + 2 * index))
    end
    local address = family == 1 and table.concat(groups, ".") or tostring(Address.ipv6(table.concat(groups, ":")))
    add(tree, "prefix", range, address .. "/" .. length)
    return range:len()
end

-- Returns the offset after them.
local function add_stamps(tree, value, offset, count, with_cuts)
    for _ = 1, count do
        local size = with_cuts and 19 or 16
        local stamp = add_speaker(tree, "stamp", value(offset, size))
        add(stamp, "stamp.tick", value(offset + 8, 8))
        if with_cuts then
            add(stamp, "stamp.run", value(offset + 16, 2))
            for _, flag in ipairs({ "same_hop", "after_gap", "link_bypassed", "hop_bypassed" }) do
                add(stamp, "stamp." .. flag, value(offset + 18, 1))
            end
        end
        offset = offset + size
    end
    return offset
end

-- Each returns how many bytes it has read.
local decoders = {}

function decoders.capability(tree, value)
    add(tree, "capability.attribute_type", value(5, 1))
    for _, feature in ipairs({ "notices", "cuts", "discards_loops", "switches" }) do
        add(tree, "capability." .. feature, value(6, 2))
    end
    return 8
end

function decoders.attribute(tree, value)
    add(tree, "attribute.replay", value(5, 1))
    add(tree, "attribute.query", value(5, 1))
    add(tree, "attribute.cuts", value(5, 1))
    local with_cuts = value(5, 1):bitfield(5) == 1
    local offset = add_stamps(tree, value, 8, value(6, 1):uint(), with_cuts)
    for _ = 1, value(7, 1):uint() do
        local size = with_cuts and 22 or 20
        local cause = add_speaker(tree, "cause", value(offset, size))
        add(cause, "cause.tick", value(offset + 8, 8))
        if with_cuts then
            add(cause, "cause.run", value(offset + 16, 2))
        end
        add(cause, "cause.life", value(offset + size - 4, 4))
        offset = offset + size
    end
    if value(5, 1):bitfield(6) == 1 then
        offset = offset + add_prefix(tree, value, offset, true)
    end
    return offset
end

function decoders.trail_list(tree, value, packet)
    packet.cols.info:append(" [RCN: Trail list]")
    local offset = 6
    repeat
        local group = add(tree, "trail_list.group", value(offset, 3))
        local prefixes = value(offset + 1, 2):uint()
        offset = add_stamps(group, value, offset + 3, value(offset, 1):uint(), true)
        for _ = 1, prefixes do
            offset = offset + add_prefix(group, value, offset)
        end
    until offset == value:len()
    return offset
end

function decoders.switches(tree, value, packet)
    packet.cols.info:append(" [RCN: Switches]")
    add(tree, "switches.rcn", value(6, 1))
    add(tree, "switches.notices", value(6, 1))
    return 7
end

function decoders.notice(tree, value, packet)
    local subtype = value(5, 1):uint()
    add(tree, "notice.subtype", value(5, 1))
    tree:append_text(": " .. SUBTYPES[subtype])
    packet.cols.info:append(" [RCN: " .. SUBTYPES[subtype] .. "]")
    if subtype >= FAIL_CHECK then
        add(tree, "notice.blocked", value(6, 1))
        add(tree, "notice.sole", value(6, 1))
        add(tree, "notice.graceful", value(6, 1))
        add(tree, "notice.lost", value(6, 1))
        add(tree, "notice.hops_left", value(7, 1))
    end
    add_speaker(tree, "originator", value(8, 8))
    if subtype ~= NETWORK then
        add_speaker(tree, "subject", value(16, 8))
    end
    add(tree, "notice.tick", value(24, 8))
    add(tree, "notice.life", value(32, 4))
    local offset = 36
    if value(6, 1):bitfield(3) == 1 then
        add(tree, "notice.run", value(offset, 2))
        offset = offset + 2
    end
    while subtype > LINK and offset < value:len() do
        if subtype == NETWORK then
            offset = offset + add_prefix(tree, value, offset)
        else
            add_speaker(tree, "via", value(offset, 8))
            offset = offset + 8
        end
    end
    return offset
end

-- Calls `visit` with the type and value of each element from `offset` to `stop`.
local function each_element(message, offset, stop, header_of, visit)
    while offset < stop do
        local type_offset, length_size = header_of(offset)
        local start = type_offset + 1 + length_size
        local length = message(type_offset + 1, length_size):uint()
        visit(message(type_offset, 1):uint(), start, length)
        offset = start + length
    end
end

local function with_length_size(size)
    return function(offset)
        return offset, size
    end
end

-- Each calls `found` for the values that may be ours.
local searches = {}

searches[OPEN] = function(message, found)
    local offset = HEADER + 10
    local is_extended = message(offset, 1):uint() == 255 -- RFC 9072
    local parameters = is_extended and offset + 3 or offset
    each_element(message, parameters, message:len(), with_length_size(is_extended and 2 or 1), function(kind, at, size)
        if kind == 2 then
            each_element(message, at, at + size, with_length_size(1), function(code, start, length)
                if code >= 239 then
                    found("capability", message(start, length))
                end
            end)
        end
    end)
end

searches[UPDATE] = function(message, found)
    local at = HEADER + 2 + message(HEADER, 2):uint()
    local function header_of(offset)
        return offset + 1, 1 + message(offset, 1):bitfield(3)
    end
    each_element(message, at + 2, at + 2 + message(at, 2):uint(), header_of, function(kind, start, length)
        if kind >= 244 then
            found("attribute", message(start, length))
        end
    end)
end

searches[CAPABILITY] = function(message, found)
    local function after_action(offset)
        return offset + 1, 1
    end
    each_element(message, HEADER, message:len(), after_action, function(code, start, length)
        if code >= 239 then
            found("capability", message(start, length))
        end
    end)
end

searches[NOTICE] = function(message, found)
    local other = message:len() > HEADER + 5 and NO_NOTICES[message(HEADER + 5, 1):uint()]
    found(other or "notice", message(HEADER))
end

function rcn.dissector(_, packet, root)
    local function found(what, value)
        if value:len() < 5 or value(0, 4):string() ~= "RCN!" then
            return
        end
        local tree = add(root:add(rcn, value), what, value)
        add(tree, "version", value(4, 1))
        if value(4, 1):uint() == 1 then
            local read, size = pcall(decoders[what], tree, value:tvb(), packet)
            if not read or size ~= value:len() then
                tree:add_proto_expert_info(malformed)
            end
        end
    end

    for _, field in ipairs({ bgp_messages() }) do
        local search = field.len > HEADER and searches[field.range(18, 1):uint()]
        -- A fault in BGP's own framing is for its dissector to report.
        if search then
            pcall(search, field.range:tvb(), found)
        end
    end
end

register_postdissector(rcn)
