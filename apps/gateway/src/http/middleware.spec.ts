import { stripBasePath } from './middleware';

it.each([
  ['/tools/leadline', '/tools/leadline/api/projects/a%2Fb?page=2', '/api/projects/a%2Fb?page=2'],
  ['/leadline', '/api/health', '/api/health'],
  ['/leadline', '/leadline', '/'],
  ['/leadline', '/leadline?tz=UTC', '/?tz=UTC'],
  ['/leadline', '/leadline/leadline/', '/leadline/'],
  ['/leadline', '/leadline-old/api', '/leadline-old/api'],
  ['/a', '/api/health', '/api/health'],
  ['', '/api/health', '/api/health'],
])('below "%s", serves %s as %s', (basePath, url, served) => {
  const [request, next] = [{ url }, jest.fn()];
  stripBasePath(basePath)(request, {}, next);

  expect(request.url).toBe(served);
  expect(next).toHaveBeenCalledWith();
});

it.each(['/api', '/API/projects', '/assets'])("refuses %s, which is among the gateway's own paths", (basePath) => {
  expect(() => stripBasePath(basePath)).toThrow('LEADLINE_PUBLIC_URL');
});
