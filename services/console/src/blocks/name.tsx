import { useQuery } from '@tanstack/react-query';
import { Link } from 'react-router';
import { useCan } from '../api/member.ts';
import { NAMES_KEPT_MS, nameIn, pickerFor } from '../api/names.ts';
import { pageAt } from '../areas.ts';

export function useName(field: string, id: string | undefined): string | undefined {
  const picker = pickerFor(field);
  const { data, isError } = useQuery({
    queryKey: ['name', picker?.list, id],
    queryFn: () => nameIn(picker, id ?? ''),
    enabled: Boolean(id),
    staleTime: NAMES_KEPT_MS,
  });
  return data ?? (isError ? 'Unavailable' : undefined);
}

/** What an id field refers to, by name, and as a link if it has a page that the user may see. */
export function Name({ of, id, isPlain }: { of: string; id: string; isPlain?: boolean }) {
  const name = useName(of, id);
  const can = useCan();
  const list = pickerFor(of)?.list;
  const to = `${list?.replace('GET ', '')}/${encodeURIComponent(id)}`;
  const page = list && !isPlain ? pageAt(to) : undefined;
  if (name === undefined) return <span className="muted">…</span>;
  return page && can(page.permission) && name !== 'Unknown' ? <Link to={to}>{name}</Link> : name;
}
