package org.niftrace.engine.internal.grouping;

import it.unimi.dsi.fastutil.longs.Long2IntMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Mesh;

/** Splits triangles by their size, and groups the fine ones by where they lie. */
public final class TriangleGroups {
    /** A triangle is large beyond this multiple of its group's median size. Modelling it costs more than keeping it. */
    private static final float LARGE = 5;

    /** A sliver's size is at least this fraction of its longest edge, so that it cannot stretch its group's box. */
    private static final float LENGTH_FRACTION = 0.25f;

    /** A triangle is also large beyond this fraction of its group's diagonal: several voxels of any model. */
    private static final float LARGE_FRACTION = 1f / 8;

    private static final int MEDIAN_SAMPLES = 4096;
    private static final int COORDINATE_BITS = 21;

    private final Mesh mesh;
    private final float[] sizes;

    public TriangleGroups(Mesh mesh) {
        this.mesh = mesh;
        sizes = new float[mesh.triangleCount()];
        SurfacePoint point = new SurfacePoint();
        for (int triangle = 0; triangle < sizes.length; triangle++) {
            point.moveTo(mesh, triangle, 0, 0);
            float longest = Math.max(
                    Math.max(point.firstEdge.length(), point.secondEdge.length()),
                    point.firstEdge.distance(point.secondEdge));
            sizes[triangle] = Math.max((float) Math.sqrt(2 * point.area()), LENGTH_FRACTION * longest);
        }
    }

    /** A triangle's size in object space: the side of a square of twice its area, or more for a sliver. */
    public float sizeOf(int triangle) {
        return sizes[triangle];
    }

    public float medianSize(int[] triangles) {
        SplittableRandom random = new SplittableRandom(0);
        float[] drawn = new float[Math.min(triangles.length, MEDIAN_SAMPLES)];
        for (int index = 0; index < drawn.length; index++) {
            drawn[index] =
                    sizes[triangles[triangles.length > MEDIAN_SAMPLES ? random.nextInt(triangles.length) : index]];
        }
        Arrays.sort(drawn);
        return drawn[drawn.length / 2];
    }

    /** The given triangles without the large ones. */
    public int[] fine(int[] triangles) {
        if (triangles.length == 0) {
            return triangles;
        }
        double limit = Math.min(
                LARGE * medianSize(triangles),
                LARGE_FRACTION * TriangleSets.boundsOf(mesh, triangles).diagonal());
        return Arrays.stream(triangles)
                .filter(triangle -> sizes[triangle] <= limit)
                .toArray();
    }

    /**
     * The groups of fine triangles that gaps keep apart, the largest first. Each is split again by its own median,
     * until that changes little.
     *
     * @param gap the distance that separates groups, in median triangle sizes
     * @param minTriangles smaller groups are dropped
     */
    public List<int[]> compact(int[] triangles, float gap, int minTriangles) {
        int[] fine = triangles.length < minTriangles ? new int[0] : fine(triangles);
        if (fine.length < minTriangles) {
            return List.of();
        }
        float median = medianSize(triangles);
        List<int[]> groups = new ArrayList<>();
        for (int[] cluster : clusters(fine, gap * median)) {
            if (cluster.length >= minTriangles) {
                boolean finer = cluster.length < triangles.length && medianSize(cluster) < 0.75f * median;
                groups.addAll(finer ? compact(cluster, gap, minTriangles) : List.of(cluster));
            }
        }
        return groups;
    }

    /** Two triangles are in one cluster if their first corners lie in cubes of this side that touch. */
    private List<int[]> clusters(int[] triangles, float side) {
        DisjointSets sets = new DisjointSets();
        Long2IntMap cubes = new Long2IntOpenHashMap();
        int[] cubeOfTriangle = new int[triangles.length];
        for (int index = 0; index < triangles.length; index++) {
            long key = 0;
            for (int axis = 0; axis < 3; axis++) {
                key = (key << COORDINATE_BITS)
                        + (long) Math.floor(mesh.position(mesh.vertex(triangles[index], 0), axis) / side);
            }
            cubeOfTriangle[index] = cubes.computeIfAbsent(key, (long added) -> sets.add());
        }
        for (Long2IntMap.Entry cube : cubes.long2IntEntrySet()) {
            for (long neighbour = 0; neighbour < 27 / 2; neighbour++) {
                long offset = ((((neighbour / 9 - 1) << COORDINATE_BITS) + neighbour / 3 % 3 - 1) << COORDINATE_BITS)
                        + neighbour % 3
                        - 1;
                sets.join(cube.getIntValue(), cubes.getOrDefault(cube.getLongKey() + offset, cube.getIntValue()));
            }
        }
        return sets.group(triangles, cubeOfTriangle);
    }
}
