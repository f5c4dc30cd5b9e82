/** What the library shows of hosts: enough to build a network and to write a program for it. */
export type { Channel, ChannelEvents, ChannelOptions } from './channel.js';
export { CLOSE_REASONS, type CloseReason } from './close-reason.js';
export type { ConnectionInfo } from './events.js';
export type { Host } from './host.js';
export type { ServeOptions, Service } from './icp/server.js';
export type { CallOptions } from './icp/user.js';
export type { NcpOptions } from './ncp/station.js';
export { Network, type NetworkOptions } from './network.js';
export type { ConnectOptions, ListenOptions, Process } from './process.js';
export { type Actor, ActorError, type Program } from './program.js';
export { discardServer } from './servers/discard.js';
export { echoServer } from './servers/echo.js';
export { loggerServer } from './servers/logger.js';
export { type Line, LineReader } from './telnet/lines.js';
export { TelnetServer } from './telnet/server.js';
export type { Telnet } from './telnet/telnet.js';
export { TelnetUser } from './telnet/user.js';
