// Answers the kernel's FUSE requests from an ordinary folder. The layouts are those of <linux/fuse.h>, version 7.31.
import fs from 'node:fs';
import os from 'node:os';

const HEADER = 40;
const ROOT = 1n;
/** As long as an SMB mount remembers names and sizes by default. */
const CACHE_SECONDS = 1n;
export const MOST_BYTES = 2 ** 20;
const [ASYNC_READ, BIG_WRITES, PARALLEL_DIROPS, MAX_PAGES] = [0, 5, 18, 22].map((bit) => 2 ** bit);
const [SET_MODE, SET_SIZE, SET_TIMES] = [1, 8, 16 | 32];
const RENAME_NOREPLACE = 1;
const NOTHING = Buffer.alloc(0);

/** Packs a bigint into 64 bits, and a number into 32. */
function pack(...values) {
  const bytes = Buffer.alloc(values.reduce((sum, value) => sum + (typeof value === 'bigint' ? 8 : 4), 0));
  values.reduce(
    (at, value) => (typeof value === 'bigint' ? bytes.writeBigUInt64LE(value, at) : bytes.writeUInt32LE(value, at)),
    0,
  );
  return bytes;
}

function attributesOf(stats) {
  const times = [stats.atimeNs, stats.mtimeNs, stats.ctimeNs];
  const [seconds, rest] = [times.map((time) => time / 10n ** 9n), times.map((time) => Number(time % 10n ** 9n))];
  const owner = [stats.mode, stats.nlink, stats.uid, stats.gid].map(Number);
  return [stats.ino, stats.size, stats.blocks, ...seconds, ...rest, ...owner, 0, 4096, 0];
}

const namesIn = (body, from) => body.toString('utf8', from).split('\0');
const handleIn = (body) => Number(body.readBigUInt64LE(0));
const fail = (code) => {
  throw Object.assign(new Error(code), { code });
};

/** Returns a function that takes one request, and gives its kind and its reply. Some requests get no reply. */
export function serveFolder(folder, likeNfs = false) {
  const places = new Map();
  const listings = new Map();
  let lastListing = 0n;
  const pathOf = (node) => (node === ROOT ? folder : childOf(...places.get(node)));
  const childOf = (parent, name) => `${pathOf(parent)}/${name}`;
  const statsOf = (path) => fs.lstatSync(path, { bigint: true, throwIfNoEntry: false });
  const describe = (node) => pack(CACHE_SECONDS, 0, 0, ...attributesOf(statsOf(pathOf(node)) ?? fail('ENOENT')));

  function entry(parent, name) {
    const stats = statsOf(childOf(parent, name)) ?? fail('ENOENT');
    places.set(stats.ino, [parent, name]);
    return pack(stats.ino, 0n, CACHE_SECONDS, CACHE_SECONDS, 0, 0, ...attributesOf(stats));
  }

  function rename(node, body, flags, [from, to]) {
    const parent = body.readBigUInt64LE(0);
    if (flags & ~RENAME_NOREPLACE) fail('EINVAL');
    if (flags && statsOf(childOf(parent, to))) fail('EEXIST');
    fs.renameSync(childOf(node, from), childOf(parent, to));
    entry(parent, to);
  }

  function setAttributes(node, body) {
    const [given, path] = [body.readUInt32LE(0), pathOf(node)];
    const timeAt = (seconds, rest) => Number(body.readBigUInt64LE(seconds)) + body.readUInt32LE(rest) / 1e9;
    if (given & SET_MODE) fs.chmodSync(path, body.readUInt32LE(68) & 0o7777);
    if (given & SET_SIZE) fs.truncateSync(path, Number(body.readBigUInt64LE(16)));
    if (given & SET_TIMES) fs.utimesSync(path, timeAt(32, 56), timeAt(40, 60));
    return describe(node);
  }

  function listNames(body) {
    const [entries, records] = [listings.get(body.readBigUInt64LE(0)), []];
    for (let at = Number(body.readBigUInt64LE(8)), room = body.readUInt32LE(16); at < entries.length; at++) {
      const [name, found] = [Buffer.from(entries[at].name), entries[at]];
      const type = found.isDirectory() ? 4 : found.isSymbolicLink() ? 10 : 8;
      const length = 24 + Math.ceil(name.length / 8) * 8;
      if ((room -= length) < 0) break;
      records.push(Buffer.concat([pack(0xffffffffn, BigInt(at + 1), name.length, type), name], length));
    }
    return Buffer.concat(records);
  }

  function read(body) {
    const bytes = Buffer.allocUnsafe(body.readUInt32LE(16));
    return bytes.subarray(0, fs.readSync(handleIn(body), bytes, 0, bytes.length, body.readBigUInt64LE(8)));
  }

  function write(body) {
    const position = Number(body.readBigUInt64LE(8));
    return pack(fs.writeSync(handleIn(body), body, 40, body.readUInt32LE(16), position), 0);
  }

  function create(node, body) {
    const [name] = namesIn(body, 16);
    const handle = fs.openSync(childOf(node, name), body.readUInt32LE(0), body.readUInt32LE(4));
    return Buffer.concat([entry(node, name), pack(BigInt(handle), 0, 0)]);
  }

  function makeFolder(node, body) {
    const [name] = namesIn(body, 8);
    fs.mkdirSync(childOf(node, name), body.readUInt32LE(0));
    return entry(node, name);
  }

  function openFolder(node) {
    listings.set(++lastListing, fs.readdirSync(pathOf(node), { withFileTypes: true }));
    return pack(lastListing, 0, 0);
  }

  function freeSpace() {
    const { blocks, bfree, bavail, files, ffree, bsize } = fs.statfsSync(folder, { bigint: true });
    return Buffer.concat([pack(blocks, bfree, bavail, files, ffree, Number(bsize), 255, Number(bsize))], 80);
  }

  function start(body) {
    const features = ASYNC_READ | BIG_WRITES | PARALLEL_DIROPS | MAX_PAGES;
    const backgroundLimits = 256 | (256 << 16);
    const reply = pack(7, 31, body.readUInt32LE(8), features, backgroundLimits, MOST_BYTES, 1, MOST_BYTES / 4096);
    return Buffer.concat([reply], 64);
  }

  /** By opcode. A request without a kind is not counted, because no program waits for it. */
  const requests = {
    1: ['lookup', (node, body) => entry(node, namesIn(body, 0)[0])],
    3: ['stat', describe],
    4: ['change', setAttributes],
    5: ['stat', (node) => fs.readlinkSync(pathOf(node), 'buffer')],
    9: ['change', makeFolder],
    10: ['change', (node, body) => fs.unlinkSync(childOf(node, namesIn(body, 0)[0]))],
    11: ['change', (node, body) => fs.rmdirSync(childOf(node, namesIn(body, 0)[0]))],
    12: ['rename', (node, body) => rename(node, body, 0, namesIn(body, 8))],
    14: ['open', (node, body) => pack(BigInt(fs.openSync(pathOf(node), body.readUInt32LE(0) & 3)), 0, 0)],
    15: ['read', (_, body) => read(body)],
    16: ['write', (_, body) => write(body)],
    17: ['stat', freeSpace],
    18: [undefined, (_, body) => fs.closeSync(handleIn(body))],
    20: ['flush', () => NOTHING],
    25: ['close', () => NOTHING],
    26: [undefined, (_, body) => start(body)],
    27: ['open', openFolder],
    28: ['list', (_, body) => listNames(body)],
    29: [undefined, (_, body) => void listings.delete(body.readBigUInt64LE(0))],
    30: ['flush', () => NOTHING],
    35: ['open', create],
    45: ['rename', (node, body) => rename(node, body, body.readUInt32LE(8), namesIn(body, 16))],
  };
  // Without this request the kernel itself answers EINVAL to a rename with flags, as it does for NFS.
  if (likeNfs) delete requests[45];
  /** FORGET, INTERRUPT and BATCH_FORGET. */
  const unanswered = [2, 36, 42];

  return (request) => {
    const [opcode, id, node] = [request.readUInt32LE(4), request.readBigUInt64LE(8), request.readBigUInt64LE(16)];
    if (unanswered.includes(opcode)) return {};
    const [kind, answer] = requests[opcode] ?? [undefined, () => fail('ENOSYS')];
    try {
      const body = answer(node, request.subarray(HEADER)) ?? NOTHING;
      return { kind, reply: Buffer.concat([pack(16 + body.length, 0, id), body]) };
    } catch (error) {
      if (!os.constants.errno[error.code]) throw error;
      return { kind, reply: pack(16, -os.constants.errno[error.code] >>> 0, id) };
    }
  };
}
