package org.niftrace.engine.internal.detail;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.niftrace.bvh.internal.SignedDistance;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.internal.scene.TriangleSets;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Mesh;
import org.niftrace.lsnif.internal.composite.ExactTriangles;

/**
 * Finds the triangles that stay exact in any page. A plan lists them at the coarsest level, and a finer page takes all that lie
 * near those. So rays meet the very triangles that are drawn, and none starts under a coarser copy of its own surface.
 */
final class ExactFinder {
    /** The exact triangles of one page, as {@link ExactTriangles.Numbers} has them. */
    record Found(BitSet all, BitSet apart) {}

    /** A simplified surface is at most about this many times its stated error from the true one. */
    private static final float ERROR_SPREAD = 2;

    private final PageTree tree;
    private final Workers workers;
    private final Optional<TriangleBvh> fillers;
    private final Optional<TriangleBvh> others;

    /** The pages of the last cut. */
    private Map<Integer, Found> known = Map.of();

    ExactFinder(PageTree tree, ExactTriangles exact, Workers workers) {
        this.tree = tree;
        this.workers = workers;
        fillers = exact.toMesh(0, exact.holeFillers()).map(mesh -> TriangleBvh.build(mesh, workers));
        others = exact.toMesh(exact.holeFillers(), exact.count()).map(mesh -> TriangleBvh.build(mesh, workers));
    }

    List<Found> in(int[] pages) {
        Found[] found = new Found[pages.length];
        Map<Integer, Found> earlier = known;
        List<List<Optional<SignedDistance>>> distances =
                workers.perWorker(() -> List.of(fillers.map(SignedDistance::new), others.map(SignedDistance::new)));
        workers.forEach(
                pages.length,
                (slot, worker) -> found[slot] = Objects.requireNonNullElseGet(
                        earlier.get(pages[slot]), () -> find(pages[slot], distances.get(worker))));
        known = IntStream.range(0, pages.length)
                .boxed()
                .collect(Collectors.toMap(slot -> pages[slot], slot -> found[slot]));
        return List.of(found);
    }

    private Found find(int page, List<Optional<SignedDistance>> distances) {
        BitSet all = distances.get(0).map(listed -> near(page, listed)).orElseGet(BitSet::new);
        BitSet apart = distances.get(1).map(listed -> near(page, listed)).orElseGet(BitSet::new);
        apart.andNot(all);
        all.or(apart);
        return new Found(all, apart);
    }

    private BitSet near(int number, SignedDistance listed) {
        Bounds box = tree.pages.get(number).bounds();
        int root = tree.rootOf(number);
        float rounding = 2 * tree.step + 4 * Math.ulp((float) (box.center().length() + box.diagonal()));
        float margin = rounding
                + (root == number ? 0 : ERROR_SPREAD * tree.pages.get(root).error());
        BitSet near = new BitSet();
        if (!isNear(listed, box, margin)) {
            return near;
        }
        Mesh page = tree.read(number);
        Vector3f center = new Vector3f();
        SurfacePoint point = new SurfacePoint();
        for (int first = 0; first < page.triangleCount(); first += Clusters.TRIANGLES) {
            int[] cluster = IntStream.range(first, Math.min(first + Clusters.TRIANGLES, page.triangleCount()))
                    .toArray();
            for (int triangle : isNear(listed, TriangleSets.boundsOf(page, cluster), margin) ? cluster : new int[0]) {
                center.set(point.moveTo(page, triangle, 1 / 3f, 1 / 3f).position);
                // No corner is farther from the centre than two thirds of the longer of two edges.
                float radius =
                        root == number ? 0 : 2 / 3f * Math.max(point.firstEdge.length(), point.secondEdge.length());
                near.set(triangle, !Float.isNaN(listed.at(center, margin + radius)));
            }
        }
        return near;
    }

    private static boolean isNear(SignedDistance listed, Bounds box, float margin) {
        return !Float.isNaN(listed.at(new Vector3f(box.center()), margin + (float) box.diagonal() / 2));
    }
}
