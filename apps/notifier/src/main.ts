import { runAlone } from '@leadline/messaging';
import { notifier } from './index';

runAlone(notifier);
