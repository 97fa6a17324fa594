package org.niftrace.engine.internal.plan;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.niftrace.core.internal.scene.PageTable;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.internal.composite.ExactTriangles;
import org.niftrace.scenes.internal.mesh.MeshParts;

/**
 * Cuts the coarsest level of a paged mesh into regions that are each planned as an ordinary object. A region also gets a margin
 * of its neighbours' triangles, so that the models overlap, and their open rims lie where the neighbour's model is whole.
 */
public final class PagedParts {
    /** In full pages: a level up to the first size is one region, and any other is cut into regions up to the second. */
    private static final int MAX_WHOLE_PAGES = 768;

    private static final int MAX_REGION_PAGES = 128;

    /** The margin, in triangle sizes. */
    private static final double MARGIN = 12;

    private static final Bounds EVERYWHERE = new Bounds(
            -Double.MAX_VALUE,
            -Double.MAX_VALUE,
            -Double.MAX_VALUE,
            Double.MAX_VALUE,
            Double.MAX_VALUE,
            Double.MAX_VALUE);

    /**
     * A box of space. The boxes fill all space, and a triangle belongs to the one that holds its centre.
     *
     * @param triangles about how many it has
     */
    public record Region(Bounds box, double margin, long triangles) {
        /** Takes x, y and z of three corners. */
        boolean owns(float[] corners, int first) {
            for (int axis = 0; axis < 3; axis++) {
                double center =
                        ((double) corners[first + axis] + corners[first + 3 + axis] + corners[first + 6 + axis]) / 3;
                if (center < box.min(axis) || center >= box.max(axis)) {
                    return false;
                }
            }
            return true;
        }

        Region withoutMargin() {
            return new Region(box, 0, triangles);
        }
    }

    public final List<Region> regions = new ArrayList<>();

    private final SceneObject object;
    private final PageTree tree;
    private final int[] roots;

    /** Unless it {@code splits}, there is one region. */
    public PagedParts(SceneObject object, boolean splits) {
        this.object = object;
        tree = PageTree.of(object.mesh()).orElseThrow();
        roots = tree.roots();
        int largestLeaf = Arrays.stream(tree.leaves())
                .map(leaf -> tree.pages.get(leaf).triangles())
                .max()
                .orElseThrow();
        // The size that leaves were cut to, which is a power of two and not stored.
        long fullPage = Integer.highestOneBit(2 * largestLeaf - 1);
        boolean whole = !splits || tree.trianglesOf(roots) <= MAX_WHOLE_PAGES * fullPage;
        split(
                EVERYWHERE,
                Arrays.stream(roots).mapToObj(tree.pages::get).toList(),
                whole ? Long.MAX_VALUE : MAX_REGION_PAGES * fullPage);
    }

    /** The triangles of a region and of its margin, in memory; empty if there are none. */
    public Optional<SceneObject> objectOf(Region region) {
        Bounds reach = region.box.grown(region.margin);
        int[] pages = Arrays.stream(roots)
                .filter(page -> tree.pages.get(page).bounds().meets(reach))
                .toArray();
        Region grown = new Region(reach, 0, 0);
        IntArrayList chosen = new IntArrayList();
        float[] corners = new float[ExactTriangles.FLOATS];
        int first = 0;
        for (int number : pages) {
            Mesh page = tree.read(number);
            for (int triangle = 0; triangle < page.triangleCount(); triangle++) {
                ExactTriangles.copyCorners(page, triangle, corners, 0);
                if (grown.owns(corners, 0)) {
                    chosen.add(first + triangle);
                }
            }
            first += PageTable.paddedCount(tree.pages.get(number));
        }
        return chosen.isEmpty()
                ? Optional.empty()
                : Optional.of(SceneObject.of(
                        object.name(),
                        MeshParts.copyOf(tree.toMesh(pages, new BitSet()), chosen.toIntArray()),
                        object.materials()));
    }

    private void split(Bounds box, List<PageTree.Page> pages, long maxTriangles) {
        long triangles = pages.stream().mapToLong(PageTree.Page::triangles).sum();
        for (int axis : triangles > maxTriangles ? widestFirst(pages) : List.<Integer>of()) {
            double plane = medianOf(pages, page -> page.bounds().center().get(axis));
            Map<Boolean, List<PageTree.Page>> below = pages.stream()
                    .collect(Collectors.partitioningBy(
                            page -> page.bounds().center().get(axis) < plane));
            List<PageTree.Page> low = Objects.requireNonNull(below.get(true));
            if (!low.isEmpty()) {
                split(withSide(box, axis + 3, plane), low, maxTriangles);
                split(withSide(box, axis, plane), Objects.requireNonNull(below.get(false)), maxTriangles);
                return;
            }
        }
        regions.add(new Region(box, MARGIN * medianOf(pages, PageTree.Page::triangleSize), triangles));
    }

    private static List<Integer> widestFirst(List<PageTree.Page> pages) {
        Bounds centers =
                pages.stream().map(page -> Bounds.at(page.bounds().center())).reduce(Bounds.EMPTY, Bounds::union);
        return Stream.of(0, 1, 2)
                .sorted(Comparator.comparingDouble(axis -> -centers.size(axis)))
                .toList();
    }

    private static double medianOf(List<PageTree.Page> pages, ToDoubleFunction<PageTree.Page> value) {
        return pages.stream().mapToDouble(value).sorted().toArray()[pages.size() / 2];
    }

    private static Bounds withSide(Bounds box, int side, double value) {
        double[] sides = {box.minX(), box.minY(), box.minZ(), box.maxX(), box.maxY(), box.maxZ()};
        sides[side] = value;
        return new Bounds(sides[0], sides[1], sides[2], sides[3], sides[4], sides[5]);
    }
}
