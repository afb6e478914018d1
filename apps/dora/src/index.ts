export { dora } from './dora';
export { packMonths } from './results/months';
export { doraSchema } from './results/tables';
