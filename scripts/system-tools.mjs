// The programs that tests need beside Node: a browser, and the judges that read what Tagline wrote.
import fs from 'node:fs';
import { findProgram, SetupError, succeeds } from './programs.mjs';

/** The headless shell comes first: it is Chromium without the browser's own interface, and needs far less time. */
function findChromium() {
  const mac = ['Chromium', 'Google Chrome'].map((name) => `/Applications/${name}.app/Contents/MacOS/${name}`);
  const { CHROMIUM } = process.env;
  const names = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome', ...mac];
  return CHROMIUM ? findProgram(CHROMIUM) : findProgram(...names);
}

export function requireChromium() {
  const chromium = findChromium();
  if (chromium) return chromium;
  throw new SetupError('Chromium is missing. `npm test` installs it; or set CHROMIUM to the path of Chrome.');
}

/** The system's Python comes first, since that is where a package manager puts mutagen. */
export function findMutagenPython() {
  return ['/usr/bin/python3', 'python3'].find((python) =>
    succeeds(python, ['-c', 'import mutagen'], { stdio: 'ignore' }),
  );
}

const onPath = (name, apt, others) => ({ name, find: () => findProgram(name), apt, ...others });

/** Real music and photos, from Debian's packages. Elsewhere, unpack those and name their folders in the variables. */
export const MUSIC_FOLDER = process.env.TAGLINE_TEST_MUSIC || '/usr/share/scummvm/drascula/audio';
export const PHOTO_FOLDER = process.env.TAGLINE_TEST_PHOTOS || '/usr/share/backgrounds';
/** The folder that holds Picard's Python package. */
export const PICARD_FOLDER = process.env.TAGLINE_TEST_PICARD || '/usr/lib/picard';
const inFolder = (name, file, apt) => ({ name, find: () => fs.existsSync(file), apt });

export const TEST_TOOLS = [
  { name: 'Chromium', find: findChromium, apt: 'chromium fonts-dejavu-core', dnf: 'chromium', brew: 'google-chrome' },
  { name: 'mutagen', find: findMutagenPython, apt: 'python3-mutagen', dnf: 'python3-mutagen', pip: 'mutagen' },
  onPath('ffmpeg', 'ffmpeg', { dnf: 'ffmpeg', brew: 'ffmpeg' }),
  onPath('exiftool', 'libimage-exiftool-perl', { dnf: 'perl-Image-ExifTool', brew: 'exiftool' }),
  onPath('mkvinfo', 'mkvtoolnix', { dnf: 'mkvtoolnix', brew: 'mkvtoolnix' }),
  // ExifTool reads an EPUB only with this module.
  {
    name: "Perl's Archive::Zip",
    find: () => succeeds('perl', ['-MArchive::Zip', '-e1'], { stdio: 'ignore' }),
    apt: 'libarchive-zip-perl',
    dnf: 'perl-Archive-Zip',
  },
  onPath('fpcalc', 'libchromaprint-tools', { dnf: 'chromaprint-tools', brew: 'chromaprint' }),
  onPath('pdftotext', 'poppler-utils', { dnf: 'poppler-utils', brew: 'poppler' }),
  onPath('tesseract', 'tesseract-ocr', { dnf: 'tesseract', brew: 'tesseract' }),
  onPath('icecast2', 'icecast2'),
  onPath('7z', 'p7zip-full', { dnf: 'p7zip-plugins', brew: 'p7zip' }),
  onPath('zip', 'zip', { dnf: 'zip', brew: 'zip' }),
  onPath('unzip', 'unzip', { dnf: 'unzip', brew: 'unzip' }),
  onPath('openssl', 'openssl', { dnf: 'openssl', brew: 'openssl' }),
  onPath('git', 'git', { dnf: 'git', brew: 'git' }),
  inFolder('Picard (TAGLINE_TEST_PICARD)', `${PICARD_FOLDER}/picard/formats/id3.py`, 'picard'),
  inFolder('drascula-music (TAGLINE_TEST_MUSIC)', `${MUSIC_FOLDER}/track1.ogg`, 'drascula-music'),
  inFolder(
    'lomiri-wallpapers-16.04 (TAGLINE_TEST_PHOTOS)',
    `${PHOTO_FOLDER}/Dragonfly_by_Bolly.jpg`,
    'lomiri-wallpapers-16.04',
  ),
];

const inSbin = (name, apt) => ({ name, find: () => findProgram(name, `/usr/sbin/${name}`, `/sbin/${name}`), apt });

/** For real volumes and attributes. The tests that need one are skipped without it, and say so. */
export const LINUX_TOOLS = [
  inSbin('mkfs.exfat', 'exfatprogs'),
  inSbin('mount.exfat-fuse', 'exfat-fuse'),
  inSbin('mkntfs', 'ntfs-3g'),
  inSbin('mkfs.ext4', 'e2fsprogs'),
  inSbin('mkfs.btrfs', 'btrfs-progs'),
  onPath('setfacl', 'acl'),
  onPath('setfattr', 'attr'),
];

/** The tests pass without it, but take longer. */
export const HEADLESS_SHELL = onPath('chromium-headless-shell', 'chromium-headless-shell');

export const BENCH_TOOLS = [
  ...TEST_TOOLS,
  onPath('rename', 'rename', { dnf: 'prename', brew: 'rename' }),
  onPath('vidir', 'moreutils', { dnf: 'moreutils', brew: 'moreutils' }),
  onPath('jdupes', 'jdupes', { dnf: 'jdupes', brew: 'jdupes' }),
  onPath('beet', 'beets', { dnf: 'beets', pip: 'beets' }),
  onPath('rmlint', 'rmlint', { dnf: 'rmlint', brew: 'rmlint' }),
  ...(process.platform === 'linux' ? [onPath('strace', 'strace', { dnf: 'strace' })] : []),
  onPath(process.platform === 'darwin' ? 'gtime' : 'time', 'time', { dnf: 'time', brew: 'gnu-time' }),
];

/** Installs what is missing with apt where that needs no password; otherwise throws the command to run. */
export function ensureTools(tools) {
  const missingNow = () => tools.filter(({ find }) => !find());
  let missing = missingNow();
  if (missing.length === 0) return;
  const names = () => missing.map(({ name }) => name).join(', ');
  const asRoot = process.getuid?.() === 0 ? ['env'] : ['sudo', '-n', 'env'];
  if (findProgram('apt-get') && succeeds(asRoot[0], [...asRoot.slice(1), 'true'], { stdio: 'ignore' })) {
    console.log(`Missing: ${names()}. Installing with apt.`);
    const [program, ...apt] = [
      ...asRoot,
      'DEBIAN_FRONTEND=noninteractive',
      'apt-get',
      '-qq',
      '-o',
      'DPkg::Lock::Timeout=300',
    ];
    const quiet = { stdio: ['ignore', 'ignore', 'inherit'] };
    // One unreachable source fails the update, though the others may have all that is needed.
    succeeds(program, [...apt, 'update'], quiet);
    succeeds(program, [...apt, 'install', '-y', '--no-install-recommends', ...packagesOf(missing, 'apt')], quiet);
    missing = missingNow();
  }
  if (missing.length > 0) throw new SetupError(`Missing: ${names()}. ${installAdvice(missing)}`);
}

function packagesOf(tools, manager) {
  return tools.flatMap((tool) => tool[manager]?.split(' ') ?? []);
}

function installAdvice(missing) {
  const command = (start, manager) => {
    const packages = packagesOf(missing, manager);
    return packages.length > 0 ? `\n  ${start} ${packages.join(' ')}` : '';
  };
  const lead = 'Install with this, and run again:';
  if (process.platform === 'win32') return 'The tests need Linux or macOS: run them in WSL.';
  if (process.platform === 'darwin')
    return lead + command('brew install', 'brew') + command('pip3 install --user', 'pip');
  if (findProgram('dnf')) return lead + command('sudo dnf install', 'dnf');
  return lead + command('sudo apt-get install', 'apt');
}
