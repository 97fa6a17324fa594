package org.niftrace.core.internal.scene;

import java.util.Arrays;
import java.util.BitSet;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;

/**
 * Finds a triangle near a point, so that a model's hit can read the mesh's textures. It is a sparse grid with one triangle in
 * each cell that the surface crosses, and takes a few bytes a triangle. Immutable.
 */
public final class TriangleGrid {
    private static final int TRIANGLES_PER_CELL = 4;
    private static final int MIN_SURFACE_CELLS = 512;

    /** Limits on all cells, empty ones included. */
    private static final int CELLS_PER_TRIANGLE = 6;

    private static final int MIN_CELLS = 1 << 13;
    private static final int MAX_CELLS = 1 << 21;

    /** Of a larger mesh, only some triangles are entered. */
    private static final int MAX_TRIANGLES = 1 << 20;

    private static final int AREA_SAMPLES = 2048;

    /** Texture coordinates are extrapolated beyond a triangle up to this barycentric weight. */
    private static final float MAX_WEIGHT = 32;

    /** A squared distance within a triangle's plane counts this much, so that the face across a crease does not win. */
    private static final float IN_PLANE_WEIGHT = 1f / 64;

    public final Vector3fc origin;
    public final float cellsPerUnit;
    public final int columns;
    public final int rows;
    public final int layers;

    /** How many cells a search covers along each axis. Of a coarse mesh, a cell on a crease holds only one of its large faces. */
    public final int span;

    /** Two ints for each 32 cells: a bit for each that has a triangle, and how many earlier cells have one. */
    private final int[] words;

    private final int[] triangles;

    /** The mesh has triangles, and those in {@code leftOut} are never found. */
    public TriangleGrid(Mesh mesh, BitSet leftOut) {
        Bounds bounds = mesh.bounds();
        origin = new Vector3f((float) bounds.min(0), (float) bounds.min(1), (float) bounds.min(2));
        double density = densityFor(mesh);
        cellsPerUnit = (float) density;
        columns = (int) cellsAlong(bounds, 0, density);
        rows = (int) cellsAlong(bounds, 1, density);
        layers = (int) cellsAlong(bounds, 2, density);
        span = mesh.triangleCount() < TRIANGLES_PER_CELL * MIN_SURFACE_CELLS ? 3 : 2;
        int[] nearest = new int[columns * rows * layers];
        float[] closeness = new float[nearest.length];
        Vector3f[] corners = {new Vector3f(), new Vector3f(), new Vector3f(), new Vector3f()};
        int stride = Scalars.ceilDiv(mesh.triangleCount(), MAX_TRIANGLES);
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle += stride) {
            if (!leftOut.get(triangle)) {
                enter(mesh, triangle, corners, nearest, closeness);
            }
        }
        words = new int[2 * Scalars.ceilDiv(nearest.length, Integer.SIZE)];
        int count = 0;
        for (int cell = 0; cell < nearest.length; cell++) {
            int word = 2 * (cell / Integer.SIZE);
            if (cell % Integer.SIZE == 0) {
                words[word + 1] = count;
            }
            if (closeness[cell] > 0) {
                words[word] |= 1 << (cell % Integer.SIZE);
                nearest[count++] = nearest[cell];
            }
        }
        triangles = Arrays.copyOf(nearest, count);
    }

    /** Whether a material varies over the mesh in more than its base colour, which a model predicts. */
    public static boolean isNeededBy(ShadedMesh shadedMesh) {
        return shadedMesh.mesh.triangleCount() > 0
                && (shadedMesh.mesh.hasTextureCoordinates(0)
                        || shadedMesh.mesh.hasTextureCoordinates(1)
                        || shadedMesh.mesh.hasTangents())
                && shadedMesh.materials().stream()
                        .anyMatch(material -> material.metallicRoughnessTexture() != null
                                || material.transmissionTexture() != null
                                || material.normalTexture() != null
                                || material.clearcoat().normalTexture() != null
                                || material.anisotropy().strength() > 0
                                || LayerFactors.isTextured(material));
    }

    public long bytes() {
        return (long) Integer.BYTES * (words.length + triangles.length);
    }

    public int[] words() {
        return words.clone();
    }

    public int[] triangles() {
        return triangles.clone();
    }

    private static double densityFor(Mesh mesh) {
        SurfacePoint point = new SurfacePoint();
        int stride = Scalars.ceilDiv(mesh.triangleCount(), AREA_SAMPLES);
        double area = 0;
        for (int triangle = 0; triangle < mesh.triangleCount(); triangle += stride) {
            area += stride * point.moveTo(mesh, triangle, 0, 0).area();
        }
        Bounds bounds = mesh.bounds();
        double maxCells = Math.min(MIN_CELLS + (double) CELLS_PER_TRIANGLE * mesh.triangleCount(), MAX_CELLS);
        double surfaceCells = Math.max(mesh.triangleCount() / TRIANGLES_PER_CELL, MIN_SURFACE_CELLS);
        double density =
                Math.min(Math.sqrt(surfaceCells / area), Math.min(maxCells / bounds.diagonal(), Float.MAX_VALUE));
        while (cellsAlong(bounds, 0, density) * cellsAlong(bounds, 1, density) * cellsAlong(bounds, 2, density)
                > maxCells) {
            density *= 0.95;
        }
        return density;
    }

    private static double cellsAlong(Bounds bounds, int axis, double density) {
        return Math.floor((bounds.max(axis) - bounds.min(axis)) * density) + 1;
    }

    /** Visits points on a triangle that are under a cell apart. A cell keeps the triangle that comes closest to its centre. */
    private void enter(Mesh mesh, int triangle, Vector3f[] corners, int[] nearest, float[] closeness) {
        for (int corner = 0; corner < 3; corner++) {
            mesh.position(mesh.vertex(triangle, corner), corners[corner])
                    .sub(origin)
                    .mul(cellsPerUnit);
        }
        // From the corner opposite the shortest edge, a sliver needs few points.
        int apex = 0;
        float shortest = Float.MAX_VALUE;
        float longest = 0;
        for (int corner = 0; corner < 3; corner++) {
            float opposite = corners[(corner + 1) % 3].distance(corners[(corner + 2) % 3]);
            apex = opposite < shortest ? corner : apex;
            shortest = Math.min(shortest, opposite);
            longest = Math.max(longest, opposite);
        }
        int across = 1 + (int) (1.5f * shortest);
        int along = 1 + (int) (1.5f * longest);
        Vector3f point = corners[3];
        for (int step = 0; step < across * along; step++) {
            int ring = step / across;
            corners[(apex + 1) % 3].lerp(corners[(apex + 2) % 3], (step % across + 0.5f) / across, point);
            point.lerp(corners[apex], (ring + 1 / 3f) / along);
            int column = Math.min((int) point.x, columns - 1);
            int row = Math.min((int) point.y, rows - 1);
            int layer = Math.min((int) point.z, layers - 1);
            int cell = (layer * rows + row) * columns + column;
            float close = 1 - point.distanceSquared(column + 0.5f, row + 0.5f, layer + 0.5f);
            if (close > closeness[cell]) {
                closeness[cell] = close;
                nearest[cell] = triangle;
            }
        }
    }

    /** -1 for a cell that is empty or outside. */
    private int triangleIn(int column, int row, int layer) {
        if ((column | row | layer) < 0 || column >= columns || row >= rows || layer >= layers) {
            return -1;
        }
        int cell = (layer * rows + row) * columns + column;
        int word = 2 * (cell / Integer.SIZE);
        int bit = 1 << (cell % Integer.SIZE);
        return (words[word] & bit) == 0 ? -1 : triangles[words[word + 1] + Integer.bitCount(words[word] & (bit - 1))];
    }

    /** One thread's scratch memory. */
    public static final class Locator {
        private final Vector3f offset = new Vector3f();
        private final Vector3f firstEdge = new Vector3f();
        private final Vector3f secondEdge = new Vector3f();

        /**
         * Moves a point to the projection of a position on the plane of the nearest triangle with this material slot, among
         * those of the cells around it. Returns false if there is none. For a posed mesh, the grid and the position are those of its rest pose.
         */
        public boolean locate(TriangleGrid grid, Mesh posed, Vector3f position, int slot, SurfacePoint point) {
            Mesh mesh = MeshInternals.get().restOf(posed);
            int span = grid.span;
            float reach = (span - 1) / 2f;
            position.sub(grid.origin, offset)
                    .mul(grid.cellsPerUnit)
                    .sub(reach, reach, reach)
                    .floor();
            int column = (int) offset.x;
            int row = (int) offset.y;
            int layer = (int) offset.z;
            int nearest = -1;
            float nearestDistance = Float.MAX_VALUE;
            float nearestU = 0;
            float nearestV = 0;
            for (int cell = 0; cell < span * span * span; cell++) {
                int triangle =
                        grid.triangleIn(column + cell % span, row + cell / span % span, layer + cell / (span * span));
                if (triangle < 0 || triangle == nearest || mesh.materialSlot(triangle) != slot) {
                    continue;
                }
                // In cells, so that no product overflows or underflows.
                mesh.position(mesh.vertex(triangle, 0), offset);
                mesh.position(mesh.vertex(triangle, 1), firstEdge).sub(offset).mul(grid.cellsPerUnit);
                mesh.position(mesh.vertex(triangle, 2), secondEdge).sub(offset).mul(grid.cellsPerUnit);
                position.sub(offset, offset).mul(grid.cellsPerUnit);
                float product = firstEdge.dot(secondEdge);
                float determinant = firstEdge.lengthSquared() * secondEdge.lengthSquared() - product * product;
                float u = (secondEdge.lengthSquared() * offset.dot(firstEdge) - product * offset.dot(secondEdge))
                        / determinant;
                float v = (firstEdge.lengthSquared() * offset.dot(secondEdge) - product * offset.dot(firstEdge))
                        / determinant;
                float offPlane = offset.fma(-u, firstEdge).fma(-v, secondEdge).lengthSquared();
                // From the projection to a point on the triangle that is close to it.
                float scale = 1 / (Math.max(u, 0) + Math.max(v, 0) + Math.max(1 - u - v, 0));
                firstEdge.mul(u - scale * Math.max(u, 0), offset).fma(v - scale * Math.max(v, 0), secondEdge);
                float distance = offPlane + IN_PLANE_WEIGHT * offset.lengthSquared();
                if (distance < nearestDistance && Math.abs(u) + Math.abs(v) < MAX_WEIGHT) {
                    nearest = triangle;
                    nearestDistance = distance;
                    nearestU = u;
                    nearestV = v;
                }
            }
            if (nearest >= 0) {
                point.moveTo(posed, nearest, nearestU, nearestV);
            }
            return nearest >= 0;
        }
    }
}
