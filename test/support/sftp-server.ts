import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { posix } from 'node:path';
import ssh2, { type SFTPWrapper } from 'ssh2';

const { OK, EOF, NO_SUCH_FILE } = ssh2.utils.sftp.STATUS_CODE;

function serve(sftp: SFTPWrapper, files: Map<string, Buffer>): void {
  const attributes = (path: string) => ({
    mode: 0o100644,
    size: files.get(path)?.length ?? 0,
    uid: 0,
    gid: 0,
    atime: 1,
    mtime: 1,
  });
  const stat = (id: number, path: string) =>
    files.has(path) ? sftp.attrs(id, attributes(path)) : sftp.status(id, NO_SUCH_FILE);
  const unlisted = new Set<string>();
  // A handle is its path.
  sftp
    .on('STAT', stat)
    .on('LSTAT', stat)
    .on('FSTAT', (id, handle) => stat(id, String(handle)))
    .on('FSETSTAT', (id) => sftp.status(id, OK))
    .on('CLOSE', (id) => sftp.status(id, OK))
    .on('OPEN', (id, path, flags) => {
      if (flags & ssh2.utils.sftp.OPEN_MODE.WRITE) files.set(path, Buffer.alloc(0));
      sftp.handle(id, Buffer.from(path));
    })
    .on('WRITE', (id, handle, _offset, data) => {
      files.set(String(handle), Buffer.concat([files.get(String(handle)) ?? Buffer.alloc(0), data]));
      sftp.status(id, OK);
    })
    .on('READ', (id, handle, offset, length) => {
      const part = files.get(String(handle))?.subarray(offset, offset + length);
      return part?.length ? sftp.data(id, part) : sftp.status(id, EOF);
    })
    .on('RENAME', (id, from, to) => {
      files.set(to, files.get(from) ?? Buffer.alloc(0));
      files.delete(from);
      sftp.status(id, OK);
    })
    .on('OPENDIR', (id, path) => {
      unlisted.add(path);
      sftp.handle(id, Buffer.from(path));
    })
    .on('READDIR', (id, handle) => {
      const paths = [...files.keys()].filter((path) => posix.dirname(path) === String(handle));
      const names = paths.map((path) => ({
        filename: posix.basename(path),
        longname: '-rw-r--r-- 1 a a',
        attrs: attributes(path),
      }));
      return unlisted.delete(String(handle)) && names.length > 0 ? sftp.name(id, names) : sftp.status(id, EOF);
    });
}

/** A clearinghouse on loopback, with its files in memory. */
export async function startSftpServer(password: string) {
  const keys = ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 });
  const digest = createHash('sha256').update(Buffer.from(keys.public.split(' ')[1] ?? '', 'base64'));
  const files = new Map<string, Buffer>();
  const passwordsSeen: string[] = [];
  const ssh = new ssh2.Server({ hostKeys: [keys.private] }, (client) =>
    client
      .on('error', () => client.end())
      .on('authentication', (attempt) => {
        if (attempt.method === 'password') passwordsSeen.push(attempt.password);
        return attempt.method === 'password' && attempt.password === password
          ? attempt.accept()
          : attempt.reject(['password']);
      })
      .on('session', (accept) => accept().on('sftp', (acceptSftp) => serve(acceptSftp(), files))),
  );
  const sockets: Socket[] = [];
  const server = createServer((socket) => {
    sockets.push(socket);
    ssh.injectSocket(socket);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const address = server.address();
  return {
    files,
    passwordsSeen,
    settings: {
      host: '127.0.0.1',
      port: typeof address === 'object' ? address?.port : undefined,
      host_key_fingerprint: `SHA256:${digest.digest('base64').replace(/=+$/, '')}`,
    },
    [Symbol.dispose]() {
      for (const socket of sockets) socket.destroy();
      server.close();
    },
  };
}
