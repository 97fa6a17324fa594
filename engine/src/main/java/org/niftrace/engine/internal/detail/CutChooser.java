package org.niftrace.engine.internal.detail;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.PageTree;
import org.niftrace.core.scene.Bounds;
import org.niftrace.raster.internal.Footprint;

/** Chooses the pages of a mesh that a view needs: in each branch, the coarsest one that differs from the leaves by less than a pixel. */
final class CutChooser {
    /** The largest simplified triangle and the largest error, in pixels. Small triangles keep the detail of normals and colours. */
    private static final double MAX_TRIANGLE_PIXELS = 0.7;

    private static final double MAX_ERROR_PIXELS = 0.25;

    /** Where the triangles that the models were fitted to span more pixels, the shadows of finer detail would be missed. */
    private static final double MAX_MODELLED_PIXELS = 16;

    /** The picture is taken to be wider by this fraction on each side, for what a lens or a shutter brings into it. */
    private static final double BORDER = 0.05;

    /**
     * Some pages that cover the mesh.
     *
     * @param near the indices in {@code pages} of those that rays should meet as triangles
     */
    record Cut(IntList pages, BitSet near) {}

    /**
     * An instance of the mesh.
     *
     * @param anywhere whether other copies may show what is out of view in this one
     */
    record Placed(Matrix4dc transform, boolean anywhere) {}

    private final View view;
    private final Region picture;
    private final Footprint footprint = new Footprint();

    private final class Seen {
        final Placed placed;
        final double scale;
        final @Nullable Matrix4d projection;

        Seen(Placed placed) {
            this.placed = placed;
            Vector3d scales = placed.transform.getScale(new Vector3d());
            scale = scales.get(scales.maxComponent());
            projection = view.isPanorama() || placed.anywhere
                    ? null
                    : view.projection(SamplePass.covering(1, first -> 1).get(0)).mul(placed.transform);
        }

        /** A pixel's size in object space at the nearest point of a box; infinite if that is out of view. */
        double pixelAt(Bounds box) {
            if (projection != null && !footprint.set(projection, box, picture)) {
                return Double.POSITIVE_INFINITY;
            }
            double distance = projection != null ? footprint.nearest : distanceTo(box.transformed(placed.transform));
            return (view.pixelWidth() + view.pixelAngle() * distance) / scale;
        }
    }

    CutChooser(View view) {
        this.view = view;
        int border = (int) Math.ceil(BORDER * Math.max(view.width(), view.height()));
        picture = new Region(-border, -border, view.width() + 2 * border, view.height() + 2 * border);
    }

    Cut choose(PageTree tree, List<Placed> instances) {
        double neverRefines = Arrays.stream(tree.roots())
                .mapToObj(tree.pages::get)
                .filter(page -> !page.isLeaf())
                .mapToDouble(CutChooser::smallestPixelOf)
                .max()
                .orElse(0);
        List<Seen> close = instances.stream()
                .map(Seen::new)
                .filter(seen -> seen.pixelAt(tree.bounds) < neverRefines)
                .toList();
        IntToDoubleFunction pixelAt = page -> close.stream()
                .mapToDouble(seen -> seen.pixelAt(tree.pages.get(page).bounds()))
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        int[] pages = tree.cut(page -> pixelAt.applyAsDouble(page) >= smallestPixelOf(tree.pages.get(page)));
        BitSet near = new BitSet();
        for (int slot = 0; slot < pages.length; slot++) {
            int root = tree.rootOf(pages[slot]);
            near.set(
                    slot,
                    root != pages[slot]
                            && tree.pages.get(root).triangleSize()
                                    > MAX_MODELLED_PIXELS * pixelAt.applyAsDouble(pages[slot]));
        }
        return new Cut(IntArrayList.wrap(pages), near);
    }

    private static double smallestPixelOf(PageTree.Page page) {
        return Math.max(page.triangleSize() / MAX_TRIANGLE_PIXELS, page.error() / MAX_ERROR_PIXELS);
    }

    private double distanceTo(Bounds box) {
        Vector3d nearest = new Vector3d(view.eye())
                .max(new Vector3d(box.minX(), box.minY(), box.minZ()))
                .min(new Vector3d(box.maxX(), box.maxY(), box.maxZ()));
        return nearest.distance(view.eye());
    }
}
