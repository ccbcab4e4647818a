import { Button } from '@mantine/core';
import { Compass, Lock, TriangleAlert } from 'lucide-react';
import { Link } from 'react-router';
import { Empty } from '../blocks/states.tsx';

const home = (
  <Button component={Link} to="/" variant="default">
    Go to the start
  </Button>
);

export const NotFound = () => (
  <Empty icon={Compass} title="There is no such page" action={home} isFailure>
    The address may be mistyped, or the page may have moved.
  </Empty>
);

export const Forbidden = ({ permission }: { permission: string }) => (
  <Empty icon={Lock} title="Your role does not include this page" action={home}>
    An administrator can give you the permission {permission}.
  </Empty>
);

/** Most often a new release has replaced the chunk that this tab asked for, which a reload mends. */
export const Crashed = () => (
  <Empty
    icon={TriangleAlert}
    title="This page could not be shown"
    isFailure
    action={<Button onClick={() => location.reload()}>Reload</Button>}
  >
    Nothing that you had saved is lost.
  </Empty>
);
