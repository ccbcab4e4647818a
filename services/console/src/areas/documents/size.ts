const UNITS = ['KiB', 'MiB', 'GiB', 'TiB'];

export function formatSize(bytes: number): string {
  const unit = UNITS.findLastIndex((_, index) => bytes >= 1024 ** (index + 1));
  return unit < 0 ? `${bytes} bytes` : `${Number((bytes / 1024 ** (unit + 1)).toFixed(1))} ${UNITS[unit]}`;
}
