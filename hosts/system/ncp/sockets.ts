/** A host's socket table: who holds each socket, which requests wait for one, and the matching of STR with RTS. */

import type { Command } from '../../../protocols/commands.js';
import { isSendSocket } from '../../../protocols/host-host.js';
import type { CloseReason } from '../close-reason.js';
import { Connection, type Owner } from './connection.js';
import type { NcpContext } from './context.js';
import type { Peer } from './peer.js';

/** Past this, a request that finds no listener is refused at once ("Queueing Considerations"). */
const MAX_QUEUED_REQUESTS = 1024;

/** Sockets handed out on request start here, clear of the numbers that people choose. */
export const FIRST_RESERVED_SOCKET = 0xf000;
const SOCKET_COUNT = 2 ** 32;

export interface SocketRequest {
  socket: number;
  /** The size that a sender announces (8 by default), or the only one that a receiver accepts. */
  byteSize?: number;
  owner: Owner;
}

export class Sockets {
  /** Contact sockets with a server behind them. Their callers queue for as long as it takes. */
  readonly served = new Set<number>();
  private readonly held = new Map<number, Connection>();
  private readonly queued = new Set<Connection>();
  private created = 0;
  private nextReserved = FIRST_RESERVED_SOCKET;
  private nextForCaller = FIRST_RESERVED_SOCKET;

  constructor(private readonly context: NcpContext) {}

  /** Connections that hold a socket, then queued requests. */
  get connections(): Connection[] {
    return [...this.held.values(), ...this.queued];
  }

  /** The first, even, of so many sockets that nobody else is given. */
  reserve(count = 4): number {
    const size = count + (count % 2);
    const first = this.nextReserved + size <= SOCKET_COUNT ? this.nextReserved : FIRST_RESERVED_SOCKET;
    this.nextReserved = first + size;
    for (let socket = first; socket < first + size; socket++) if (this.held.has(socket)) return this.reserve(count);
    return first;
  }

  /** The S of an ICP, and the three sockets above it. */
  reserveForCaller(): number {
    const { serverSockets } = this.context.options;
    if (serverSockets === undefined) return this.reserve();
    const first = this.nextForCaller + 4 <= FIRST_RESERVED_SOCKET ? this.nextForCaller : serverSockets;
    this.nextForCaller = first + 4;
    return [0, 1, 2, 3].some((offset) => this.held.has(first + offset)) ? this.reserve() : first;
  }

  /** Takes the oldest queued request for the socket, or waits for one. */
  listen(request: SocketRequest, onlyHost?: number): Connection {
    const waiting = this.claimQueued(request, ({ peer }) => onlyHost === undefined || peer?.address === onlyHost);
    if (waiting) return waiting;
    const connection = this.claim(request);
    connection.onlyHost = onlyHost;
    connection.fire('LISTEN');
    return connection;
  }

  connect(request: SocketRequest, peer: Peer, peerSocket: number): Connection {
    const match = peer.withSockets(request.socket, peerSocket);
    if (match) {
      // A request that we have refused still ties up its pair of sockets until the CLS comes back.
      if (match.state !== 'queued' || this.held.has(request.socket)) return this.failed(request, 'socket-busy');
      const accepted = this.claimQueued(request, (other) => other === match);
      return accepted ?? this.failed(request, match.link === undefined ? 'no-link' : 'byte-size');
    }
    const sends = isSendSocket(request.socket);
    const link = sends ? undefined : peer.freeLink();
    if (!sends && link === undefined) return this.failed(request, 'no-link');
    const connection = this.claim(request);
    if (connection.state === 'closed') return connection;
    Object.assign(connection, { peer, peerSocket, link });
    peer.add(connection);
    connection.fire('CONNECT');
    return connection;
  }

  /** A connection that has ended before it began. */
  failed({ socket, owner }: SocketRequest, reason: CloseReason): Connection {
    const connection = this.create(socket);
    connection.owner = owner;
    connection.purge(reason);
    return connection;
  }

  /** An STR or RTS for which we have sent no match. */
  onRequest(peer: Peer, request: Command<'STR' | 'RTS'>): void {
    const { yourSocket: socket, mySocket: peerSocket } = request;
    const holder = this.held.get(socket);
    const listens = holder?.state === 'listening' && (holder.onlyHost ?? peer.address) === peer.address;
    const link = request.op === 'RTS' ? request.link : peer.freeLink();
    const fits = request.op === 'RTS' || (holder?.byteSize ?? request.byteSize) === request.byteSize;
    const taken = listens && fits && link !== undefined;
    const connection = taken ? holder : this.create(socket);
    Object.assign(connection, { peer, peerSocket, link: taken || request.op === 'RTS' ? link : undefined });
    if (request.op === 'STR') connection.byteSize = request.byteSize;
    peer.add(connection);
    connection.fire('RFC');
    if (taken) return;

    const { refuseBusy, holdRequestsUs } = this.context.options;
    if (listens || (holder && refuseBusy) || this.queued.size >= MAX_QUEUED_REQUESTS) {
      connection.abort('refused');
      return;
    }
    this.queued.add(connection);
    if (holdRequestsUs === undefined || this.served.has(socket)) return;
    this.context.kernel.after(holdRequestsUs, () => {
      if (this.queued.delete(connection)) connection.abort('refused');
    });
  }

  /** Ends the listens, which belong to no foreign host. */
  crash(): void {
    for (const connection of this.connections) connection.purge('crashed');
    this.served.clear();
  }

  private claimQueued({ socket, byteSize, owner }: SocketRequest, wanted: (other: Connection) => boolean) {
    if (this.held.has(socket)) return undefined;
    for (const connection of this.queued) {
      if (connection.socket !== socket || !wanted(connection)) continue;
      this.queued.delete(connection);
      if (connection.sends) connection.byteSize = byteSize ?? 8;
      else connection.link = connection.peer?.freeLink();
      if (connection.link === undefined || connection.byteSize !== (byteSize ?? connection.byteSize)) {
        connection.abort('refused');
        continue;
      }
      connection.owner = owner;
      this.held.set(socket, connection);
      connection.fire('ACCEPT');
      return connection;
    }
    return undefined;
  }

  /** "Hosts are prohibited from establishing more than one connection to any local socket." */
  private claim(request: SocketRequest): Connection {
    if (this.held.has(request.socket)) return this.failed(request, 'socket-busy');
    const connection = this.create(request.socket);
    connection.owner = request.owner;
    connection.byteSize = request.byteSize ?? (connection.sends ? 8 : undefined);
    this.held.set(request.socket, connection);
    return connection;
  }

  private create(socket: number): Connection {
    return new Connection(this.context, ++this.created, socket, (connection) => {
      if (this.held.get(socket) === connection) this.held.delete(socket);
      this.queued.delete(connection);
      connection.peer?.remove(connection);
    });
  }
}
