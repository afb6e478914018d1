import { runAlone } from '@leadline/messaging';
import { access } from './index';

runAlone(access);
