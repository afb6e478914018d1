import './api/without-eval';
import '@fontsource-variable/inter';
import '@mantine/core/styles.css';
import '@mantine/charts/styles.css';
import '@mantine/notifications/styles.css';
import './shell/global.css';
import { MantineProvider } from '@mantine/core';
import { Notifications } from '@mantine/notifications';
import { QueryClientProvider } from '@tanstack/react-query';
import { setNonce } from 'get-nonce';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { createBrowserRouter, RouterProvider } from 'react-router';
import { BASE_PATH, cache } from './api/client';
import { signInByLink } from './session/session';
import { routes } from './shell/routes';
import { colorVariables, theme } from './shell/theme';

const nonce = document.querySelector<HTMLElement>('meta[property="csp-nonce"]')?.nonce ?? '';
// For the style element that locks scrolling behind a dialog.
setNonce(nonce);

// Opened at the gateway itself, the page may lack the sub-path. The gateway cannot tell that from a proxy that strips it.
if (!`${location.pathname}/`.startsWith(`${BASE_PATH}/`))
  history.replaceState(null, '', BASE_PATH + location.pathname + location.search + location.hash);

await signInByLink();
addEventListener('hashchange', () => void signInByLink());

createRoot(document.getElementById('root') ?? document.body).render(
  <StrictMode>
    <MantineProvider
      theme={theme}
      defaultColorScheme="auto"
      cssVariablesResolver={colorVariables}
      getStyleNonce={() => nonce}
    >
      <Notifications />
      <QueryClientProvider client={cache}>
        <RouterProvider router={createBrowserRouter(routes, { basename: BASE_PATH || '/' })} />
      </QueryClientProvider>
    </MantineProvider>
  </StrictMode>,
);
