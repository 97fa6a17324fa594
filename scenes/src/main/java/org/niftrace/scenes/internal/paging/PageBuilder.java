package org.niftrace.scenes.internal.paging;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.scene.Bounds;
import org.niftrace.formats.internal.geometry.Simplifier;
import org.niftrace.formats.internal.geometry.Triangles;
import org.niftrace.scenes.internal.paged.EncodedPage;
import org.niftrace.scenes.internal.paged.PageCodec;
import org.niftrace.scenes.internal.paged.PagedMeshFile;
import org.niftrace.scenes.internal.paged.VertexCodes;

/**
 * Cuts a bucket into pages, and builds the levels above them: each simplifies four pages into one, with their common border
 * locked (Cignoni et al. 2004, "Adaptive TetraPuzzles", without its alternating borders).
 */
final class PageBuilder {
    private static final int REDUCTION = 4;

    /** A level is not worth keeping with more than this fraction of its children's triangles. */
    private static final double MAX_KEPT_FRACTION = 0.55;

    /** Hair and leaves vanish when they are simplified, which shows in their area. */
    private static final double MIN_AREA_FRACTION = 0.75;

    /** In triangle sizes. A ray that starts deeper under a model than about a cell is shadowed by it. */
    private static final double MAX_ERROR = 0.6;

    /**
     * A page with its descendants.
     *
     * @param leafArea that of its leaves
     */
    private record Subtree(int[] corners, double leafArea, List<EncodedPage> pages) {
        PageTree.Page root() {
            return pages.get(0).page();
        }
    }

    private record Measures(double area, float triangleSize, Bounds bounds) {}

    private final Bucket bucket;
    private final PageCodec codec;
    private final float[] positions;
    private final Simplifier simplifier;

    private PageBuilder(Bucket bucket, VertexCodes codes, float[] positions, Simplifier simplifier) {
        this.bucket = bucket;
        this.positions = positions;
        this.simplifier = simplifier;
        codec = new PageCodec(codes);
    }

    /** The pages in depth-first order. */
    static List<EncodedPage> build(Bucket bucket, VertexCodes codes, int pageTriangles) {
        int channels = codes.channels();
        float[] positions = new float[bucket.vertices().length / channels * 3];
        for (int index = 0; index < positions.length; index++) {
            positions[index] = codes.position(bucket.vertices()[index / 3 * channels + index % 3]);
        }
        boolean keepsSeams =
                codes.attributes().coordinates() || codes.attributes().materials() > 1;
        try (Simplifier simplifier = new Simplifier(positions, keepsSeams)) {
            PageBuilder builder = new PageBuilder(bucket, codes, positions, simplifier);
            int count = bucket.corners().length / 3;
            int depth = Integer.SIZE - Integer.numberOfLeadingZeros(Scalars.ceilDiv(count, pageTriangles) - 1);
            int[] corners = builder.clustered(bucket.corners());
            return builder.subtrees(corners, 0, count, depth).stream()
                    .flatMap(subtree -> subtree.pages.stream())
                    .toList();
        }
    }

    /** Halves a range {@code depth} times, as {@link #clustered} has. Every second halving is a level. */
    private List<Subtree> subtrees(int[] corners, int from, int to, int depth) {
        if (depth == 0 || to - from <= Clusters.TRIANGLES) {
            int[] own = Arrays.copyOfRange(corners, 3 * from, 3 * to);
            Measures measures = measure(own);
            return List.of(new Subtree(own, measures.area, List.of(encode(own, 0, measures, 0, measures.bounds))));
        }
        int middle = middleOf(from, to);
        List<Subtree> children = new ArrayList<>(subtrees(corners, from, middle, depth - 1));
        children.addAll(subtrees(corners, middle, to, depth - 1));
        return depth % 2 == 0 && children.size() <= REDUCTION
                ? parentOf(children).map(List::of).orElse(children)
                : children;
    }

    private Optional<Subtree> parentOf(List<Subtree> children) {
        int[] fine = children.stream()
                .flatMapToInt(child -> Arrays.stream(child.corners))
                .toArray();
        int count = fine.length / 3;
        int border = borderEdgesOf(fine);
        Simplifier.Result coarse = simplifier.simplify(fine, border + (count - border) / REDUCTION);
        Measures measures = measure(coarse.corners());
        double leafArea = children.stream().mapToDouble(Subtree::leafArea).sum();
        float error = coarse.error()
                + (float) children.stream()
                        .mapToDouble(child -> child.root().error())
                        .max()
                        .orElseThrow();
        int kept = coarse.corners().length / 3;
        if (kept > Math.min(MAX_KEPT_FRACTION * count, PagedMeshFile.MAX_PAGE_TRIANGLES)
                || !(measures.area > MIN_AREA_FRACTION * leafArea)
                || !(error <= MAX_ERROR * measures.triangleSize)) {
            return Optional.empty();
        }
        List<EncodedPage> pages = new ArrayList<>();
        Bounds bounds = Bounds.EMPTY;
        for (Subtree child : children) {
            pages.addAll(child.pages);
            bounds = bounds.union(child.root().bounds());
        }
        int[] corners = clustered(coarse.corners());
        pages.add(0, encode(corners, pages.size(), measures, error, bounds));
        return Optional.of(new Subtree(corners, leafArea, pages));
    }

    /** By Euler's formula, as if the piece were a disc: each of those edges keeps a triangle, whatever becomes of the inside. */
    private static int borderEdgesOf(int[] corners) {
        int triangles = corners.length / 3;
        return Scalars.clamp(2 * new IntOpenHashSet(corners).size() - triangles - 2, 0, triangles / 8);
    }

    private EncodedPage encode(int[] corners, int descendants, Measures measures, float error, Bounds bounds) {
        return codec.encode(
                bucket.vertices(),
                corners,
                new PageTree.Page(corners.length / 3, 0, descendants, measures.triangleSize, error, bounds));
    }

    private Measures measure(int[] corners) {
        double area = 0;
        double weightedSizes = 0;
        Vector3d normal = new Vector3d();
        float[] box = Clusters.emptyBoxes(1);
        for (int first = 0; first < corners.length; first += 3) {
            double twice = Triangles.addAreaNormal(
                            positions, corners[first], corners[first + 1], corners[first + 2], normal.zero())
                    .length();
            area += twice / 2;
            weightedSizes += twice / 2 * Math.sqrt(twice);
            for (int index = 0; index < 9; index++) {
                Clusters.include(box, 0, index % 3, positions[3 * corners[first + index / 3] + index % 3]);
            }
        }
        return new Measures(
                area,
                area > 0 ? (float) Math.min(weightedSizes / area, Float.MAX_VALUE) : 0,
                new Bounds(box[0], box[1], box[2], box[3], box[4], box[5]));
    }

    /** The triangles in the order of a k-d tree whose leaves are clusters. */
    private int[] clustered(int[] corners) {
        float[] centers = new float[corners.length];
        for (int index = 0; index < centers.length; index++) {
            int first = index - index % 3;
            for (int corner = first; corner < first + 3; corner++) {
                centers[index] += positions[3 * corners[corner] + index % 3] / 3;
            }
        }
        int[] order = IntStream.range(0, corners.length / 3).toArray();
        sort(centers, order, 0, order.length);
        int[] sorted = new int[corners.length];
        Arrays.setAll(sorted, corner -> corners[3 * order[corner / 3] + corner % 3]);
        return sorted;
    }

    private static void sort(float[] centers, int[] order, int from, int to) {
        if (to - from > Clusters.TRIANGLES) {
            int middle = middleOf(from, to);
            MedianSplit.split(centers, order, from, middle, to);
            sort(centers, order, from, middle);
            sort(centers, order, middle, to);
        }
    }

    /** Where a range of triangles is halved, which is always between two clusters. */
    private static int middleOf(int from, int to) {
        return from + Clusters.countFor(to - from) / 2 * Clusters.TRIANGLES;
    }
}
