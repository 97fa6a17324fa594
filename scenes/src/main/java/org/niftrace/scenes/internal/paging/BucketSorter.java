package org.niftrace.scenes.internal.paging;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.formats.internal.spill.DeltaWriter;
import org.niftrace.formats.internal.spill.SpilledTriangles;
import org.niftrace.scenes.internal.paged.VertexCodes;

/** Sorts a spilled mesh's triangles by place into files that each fit in memory, in two passes, and quantizes their vertices. */
final class BucketSorter {
    private static final int SAMPLES = 1 << 18;

    /** The lattice is sized by the longest edge of the triangle that is smaller than all but this fraction. */
    private static final double SMALL_FRACTION = 0.01;

    /** The fewest steps along that edge. Without vertex normals, the positions have to give the normals too. */
    private static final int STEPS_PER_EDGE = 64;

    private static final int STEPS_PER_FLAT_EDGE = 256;

    /** A coarse mesh gets more, so that a square of its triangles has about this many along a side. */
    private static final int STEPS_PER_SIDE = 1 << 16;

    private static final int MAX_STEP_EXPONENT = 100;
    private static final int BUFFER_BYTES = 32 << 20;

    /** The triangles of each bucket, and how its vertices are coded. */
    record Result(VertexCodes codes, List<Integer> counts) {}

    private final SpilledTriangles triangles;
    private final float[] center = new float[3];
    private final float[] normal = new float[3];
    private final float[] coordinates = new float[2];
    private final float[] color = new float[4];

    BucketSorter(SpilledTriangles triangles) {
        this.triangles = triangles;
    }

    /** Empty if the mesh has no usable triangle. */
    Optional<Result> sort(int bucketTriangles, IntFunction<Path> fileOfBucket, Progress progress) {
        FloatArrayList centers = new FloatArrayList();
        FloatArrayList edges = new FloatArrayList();
        double share = Math.min(1, (double) SAMPLES / triangles.count());
        SplittableRandom random = new SplittableRandom(0);
        triangles.forEach(
                () -> {
                    if (edges.isEmpty() || random.nextDouble() < share) {
                        centers.addElements(centers.size(), findCenter());
                        edges.add(longestEdge());
                    }
                },
                progress);
        if (edges.isEmpty()) {
            return Optional.empty();
        }
        BucketTree tree = new BucketTree(centers.toFloatArray(), (int) (share * bucketTriangles));
        VertexCodes codes = new VertexCodes(triangles.attributes(), stepFor(edges.toFloatArray(), triangles.count()));
        int bufferBytes = Scalars.clamp(BUFFER_BYTES / tree.buckets(), 1 << 12, 1 << 18);
        List<DeltaWriter> writers = IntStream.range(0, tree.buckets())
                .mapToObj(bucket -> new DeltaWriter(fileOfBucket.apply(bucket), codes.channels(), bufferBytes))
                .toList();
        int[] counts = new int[tree.buckets()];
        int[] vertex = new int[codes.channels()];
        triangles.forEach(
                () -> {
                    int bucket = tree.bucketOf(findCenter());
                    counts[bucket]++;
                    for (int corner = 0; corner < 3; corner++) {
                        write(quantize(corner, codes, vertex), writers.get(bucket));
                    }
                },
                progress);
        writers.forEach(DeltaWriter::flush);
        return Optional.of(new Result(codes, Arrays.stream(counts).boxed().toList()));
    }

    private float stepFor(float[] edges, long count) {
        Arrays.sort(edges);
        float edge = edges[(int) (SMALL_FRACTION * edges.length)];
        double steps = Math.max(
                triangles.attributes().normals() ? STEPS_PER_EDGE : STEPS_PER_FLAT_EDGE,
                STEPS_PER_SIDE / Math.sqrt((double) count));
        int exponent = Math.getExponent(edge / steps);
        return Math.scalb(1f, Scalars.clamp(exponent, -MAX_STEP_EXPONENT, MAX_STEP_EXPONENT));
    }

    /** The middle of the triangle's box, which does not depend on the order of its corners. */
    private float[] findCenter() {
        float[] corners = triangles.positions;
        for (int axis = 0; axis < 3; axis++) {
            center[axis] = Math.min(corners[axis], Math.min(corners[axis + 3], corners[axis + 6])) / 2
                    + Math.max(corners[axis], Math.max(corners[axis + 3], corners[axis + 6])) / 2;
        }
        return center;
    }

    private float longestEdge() {
        float[] corners = triangles.positions;
        double longest = 0;
        for (int from = 0, to = 6; from < corners.length; to = from, from += 3) {
            longest = Math.max(
                    longest,
                    Vector3d.distance(
                            corners[from],
                            corners[from + 1],
                            corners[from + 2],
                            corners[to],
                            corners[to + 1],
                            corners[to + 2]));
        }
        return (float) longest;
    }

    private int[] quantize(int corner, VertexCodes codes, int[] vertex) {
        for (int axis = 0; axis < 3; axis++) {
            vertex[axis] = codes.ofPosition(triangles.positions[3 * corner + axis]);
        }
        PageTree.Attributes attributes = codes.attributes();
        if (attributes.normals()) {
            codes.putNormal(triangles.normal(corner, normal), vertex);
        }
        if (attributes.coordinates()) {
            codes.putCoordinates(triangles.coordinates(corner, coordinates), vertex);
        }
        if (attributes.colors()) {
            codes.putColor(triangles.color(corner, color), vertex);
        }
        if (attributes.materials() > 1) {
            vertex[codes.slotChannel()] = triangles.slot;
        }
        return vertex;
    }

    private static void write(int[] vertex, DeltaWriter writer) {
        for (int channel = 0; channel < vertex.length; channel++) {
            writer.put(channel, vertex[channel]);
        }
    }
}
