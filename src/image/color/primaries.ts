/** The three colours from which a colour space mixes all others, as matrices from its light to XYZ. */

export type Vector = readonly [number, number, number];

/** By rows. */
export type Matrix = readonly [Vector, Vector, Vector];

/** x and y of white, red, green and blue, in the order of a PNG's cHRM chunk. */
export type Chromaticities = readonly number[];

export const SRGB_CHROMATICITIES: Chromaticities = [0.3127, 0.329, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06];

/** The white of every ICC profile. */
const D50: Vector = [0.9642, 1, 0.8249];

/** From XYZ to the responses of the eye, by which one white is adapted to another. */
const BRADFORD: Matrix = [[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]];

function vectorOf(at: (index: number) => number): Vector {
  return [at(0), at(1), at(2)];
}

export function matrixOf(at: (row: number, column: number) => number): Matrix {
  const rowAt = (row: number): Vector => vectorOf((column) => at(row, column));
  return [rowAt(0), rowAt(1), rowAt(2)];
}

function applied(matrix: Matrix, [x, y, z]: Vector): Vector {
  return vectorOf((row) => matrix[row][0] * x + matrix[row][1] * y + matrix[row][2] * z);
}

function product(a: Matrix, b: Matrix): Matrix {
  return matrixOf((row, column) => applied(a, vectorOf((i) => b[i][column]))[row]);
}

function inverse(matrix: Matrix): Matrix {
  const at = (row: number, column: number): number => matrix[row % 3][column % 3];
  const cofactor = (row: number, column: number): number =>
    at(row + 1, column + 1) * at(row + 2, column + 2) - at(row + 1, column + 2) * at(row + 2, column + 1);
  const determinant = at(0, 0) * cofactor(0, 0) + at(0, 1) * cofactor(0, 1) + at(0, 2) * cofactor(0, 2);
  return matrixOf((row, column) => cofactor(column, row) / determinant);
}

/** The same primaries, as they look to an eye that is used to their white. That white becomes D50. */
export function adaptedToD50(toXyz: Matrix): Matrix {
  const from = applied(BRADFORD, applied(toXyz, [1, 1, 1]));
  const to = applied(BRADFORD, D50);
  const scaled = matrixOf((row, column) => BRADFORD[row][column] * to[row] / from[row]);
  return product(product(inverse(BRADFORD), scaled), toXyz);
}

/** In the form that a profile has. */
export function primariesOf(points: Chromaticities): Matrix {
  const xyz = (point: number): Vector => {
    const [x, y] = points.slice(2 * point);
    return [x, y, 1 - x - y];
  };
  const unscaled = matrixOf((row, column) => xyz(column + 1)[row]);
  const strengths = applied(inverse(unscaled), vectorOf((i) => xyz(0)[i] / xyz(0)[1]));
  return adaptedToD50(matrixOf((row, column) => unscaled[row][column] * strengths[column]));
}

/** From light in these primaries to light in those of sRGB. */
export function toSrgbLight(primaries: Matrix): Matrix {
  return product(inverse(primariesOf(SRGB_CHROMATICITIES)), primaries);
}
