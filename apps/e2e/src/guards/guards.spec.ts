// One spec, so that its suites share one system.
import './suites/access.fixture';
import './suites/sign-in.fixture';
import './suites/tokens.fixture';
import './suites/roles.fixture';
import './suites/destinations.fixture';
import './suites/git.fixture';
import './suites/limits.fixture';
import './suites/leaks.fixture';
import { useStage } from './stage/stage.fixture';

jest.setTimeout(120_000);
useStage({ LEADLINE_LOG_LEVEL: 'debug', LEADLINE_TRUSTED_PROXIES: '127.0.0.1' });
