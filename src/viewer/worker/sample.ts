/** The samples of the empty page: a first ray tracer, and the same one with a beginner's mistakes. */

type Vector = readonly [number, number, number];

const WIDTH = 720;
const HEIGHT = 480;
const FLOOR = -1;
const GLOSS = 0.06;
const SUN = unit([-0.6, 0.9, 0.55]);
const SPHERES: readonly { centre: Vector; radius: number; color: Vector }[] = [
  { centre: [0, 0, -6], radius: 1, color: [0.85, 0.05, 0.03] },
  { centre: [-1.85, -0.3, -5.6], radius: 0.7, color: [0.95, 0.52, 0.02] },
  { centre: [1.65, -0.4, -5.1], radius: 0.6, color: [0.02, 0.18, 0.8] },
];
const SUBPIXELS = [[0.17, 0.5], [0.5, 0.17], [0.83, 0.83]];

/** The broken one prints a line first, forgets to clamp its highlights, and is stopped before it has finished. */
export function sampleRender(broken: boolean): string {
  const lines = [...(broken ? ["Rendering 3 spheres..."] : []), "P3", "# three spheres", `${WIDTH} ${HEIGHT}`, "255"];
  const pixels = WIDTH * HEIGHT - (broken ? 37.4 * WIDTH : 0);
  for (let i = 0; i < pixels; i++) {
    const levels = lightAt(i % WIDTH, Math.floor(i / WIDTH)).map((light) => Math.round(255 * Math.sqrt(light)));
    lines.push(levels.map((level) => broken ? level : Math.min(level, 255)).join(" "));
  }
  return `${lines.join("\n")}\n`;
}

function lightAt(x: number, y: number): Vector {
  return SUBPIXELS.reduce<Vector>((sum, [across, down]) => {
    const direction = unit([x + across - WIDTH / 2, 0.36 * HEIGHT - y - down, -1.55 * HEIGHT]);
    return along(sum, trace([0, 0.45, 0], direction, 2), 1 / SUBPIXELS.length);
  }, [0, 0, 0]);
}

function trace(origin: Vector, direction: Vector, bounces: number): Vector {
  const sky = blend([0.8, 0.86, 0.95], [0.25, 0.48, 0.92], Math.min(3 * Math.max(direction[1], 0), 1));
  const hit = firstHit(origin, direction);
  if (!hit) return sky;
  const { distance, point, normal, color } = hit;
  const mirrored = along(direction, normal, -2 * dot(direction, normal));
  const sunlit = firstHit(point, SUN) ? 0 : 1;
  const matte = along([0, 0, 0], color, 0.18 + 0.82 * sunlit * Math.max(dot(normal, SUN), 0));
  const glossy = bounces > 0 ? blend(matte, trace(point, mirrored, bounces - 1), GLOSS) : matte;
  const highlight = sunlit * 1.6 * Math.max(dot(mirrored, SUN), 0) ** 90;
  return blend(sky, along(glossy, [1, 1, 1], highlight), Math.exp(-((distance / 28) ** 4)));
}

function firstHit(
  origin: Vector,
  direction: Vector,
): { distance: number; point: Vector; normal: Vector; color: Vector } | undefined {
  let distance = direction[1] < 0 ? (FLOOR - origin[1]) / direction[1] : Infinity;
  let nearest: typeof SPHERES[number] | undefined;
  for (const sphere of SPHERES) {
    const toCentre = along(sphere.centre, origin, -1);
    const closest = dot(toCentre, direction);
    const entry = closest - Math.sqrt(closest ** 2 - dot(toCentre, toCentre) + sphere.radius ** 2);
    if (entry > 1e-6 && entry < distance) {
      distance = entry;
      nearest = sphere;
    }
  }
  if (distance === Infinity) return undefined;
  const point = along(origin, direction, distance);
  if (nearest) return { distance, point, normal: unit(along(point, nearest.centre, -1)), color: nearest.color };
  const shade = (Math.floor(point[0]) + Math.floor(point[2])) & 1 ? 0.95 : 0.45;
  return { distance, point, normal: [0, 1, 0], color: [shade, shade, shade] };
}

function along(from: Vector, by: Vector, times: number): Vector {
  return [from[0] + times * by[0], from[1] + times * by[1], from[2] + times * by[2]];
}

function blend(from: Vector, to: Vector, share: number): Vector {
  return along(from, along(to, from, -1), share);
}

function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

function unit(vector: Vector): Vector {
  return along([0, 0, 0], vector, 1 / Math.sqrt(dot(vector, vector)));
}
