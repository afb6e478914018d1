import { messageOf } from '@leadline/contracts';
import { Button } from '@mantine/core';
import { Compass, Lock, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, Outlet, useOutletContext, useRouteError } from 'react-router';
import { useCanEdit, useIsAdmin } from '../session/session';
import { Empty } from '../ui/empty';

export function NotFound(): ReactNode {
  const home = (
    <Button component={Link} to="/">
      Go to the projects
    </Button>
  );
  return <Empty icon={Compass} title="Page not found" action={home} />;
}

export function Crashed(): ReactNode {
  const reload = <Button onClick={() => location.reload()}>Reload</Button>;
  return (
    <Empty icon={TriangleAlert} title="This page failed" action={reload}>
      {messageOf(useRouteError())}
    </Empty>
  );
}

function Restricted({ isAllowed }: { isAllowed: boolean }): ReactNode {
  const context = useOutletContext();
  return isAllowed ? <Outlet context={context} /> : <Empty icon={Lock} title="Your role cannot use this page" />;
}

export function AdminsOnly(): ReactNode {
  return <Restricted isAllowed={useIsAdmin()} />;
}

export function EditorsOnly(): ReactNode {
  return <Restricted isAllowed={useCanEdit()} />;
}
