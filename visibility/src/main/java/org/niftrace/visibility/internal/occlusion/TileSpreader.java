package org.niftrace.visibility.internal.occlusion;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.function.Consumer;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.scene.WorldTileWindow;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.raster.internal.DrawnScene;
import org.niftrace.raster.internal.Footprint;

/**
 * Flood-fills visibility from the eye's world tile to its neighbours, until every line of sight is blocked (algorithms
 * 1 and 2 of Gomez, Paulin, Vanderhaeghe and Poulin 2013; {@link CoherentTraversal} is their 3 and 4). Every tile is
 * queried with one box that bounds all kinds of tile, so that a low tile does not stop the fill before a tall one.
 *
 * <p>The box is stretched to the eye's height, so that even a line of sight from above passes through adjacent boxes.
 */
final class TileSpreader {
    private final DrawnScene scene;
    private final WorldTileWindow tiles;
    private final InstanceTrees trees;
    private final Hierarchy hierarchy;
    private final Region samples;
    private final Consumer<Node> queue;
    private final Bounds box;
    private final IntSet visited = new IntOpenHashSet();

    TileSpreader(DrawnScene scene, InstanceTrees trees, Hierarchy hierarchy, Region samples, Consumer<Node> queue) {
        this.scene = scene;
        this.trees = trees;
        this.hierarchy = hierarchy;
        this.samples = samples;
        this.queue = queue;
        tiles = scene.world.requireTiles();
        double halfX = tiles.tiling.sizeX() / 2;
        double halfZ = tiles.tiling.sizeZ() / 2;
        double eyeHeight = scene.view.eye().y();
        box = trees.commonBox.union(new Bounds(-halfX, eyeHeight, -halfZ, halfX, eyeHeight, halfZ));
    }

    void start() {
        Vector3d eye = scene.view.eye().sub(tiles.centerOf(0, 0), new Vector3d());
        int column = (int) Math.rint(eye.x / tiles.tiling.sizeX());
        int row = (int) Math.rint(eye.z / tiles.tiling.sizeZ());
        if (tiles.spans(column, row)
                && !scene.view.hasNearPlane()
                && scene.view.camera().projection() != Camera.Projection.ORTHOGRAPHIC) {
            visited.add(tiles.idOffset(column, row));
            open(column, row);
            return;
        }
        // The rays do not all start in one tile, so they may enter anywhere.
        for (row = tiles.minRow; row <= tiles.maxRow; row++) {
            for (column = tiles.minColumn; column <= tiles.maxColumn; column++) {
                offerContent(column, row);
            }
        }
    }

    private void open(int column, int row) {
        offerContent(column, row);
        enqueue(column - 1, row);
        enqueue(column + 1, row);
        enqueue(column, row - 1);
        enqueue(column, row + 1);
    }

    private void enqueue(int column, int row) {
        if (tiles.spans(column, row) && visited.add(tiles.idOffset(column, row))) {
            Footprint footprint = new Footprint();
            if (footprint.set(scene.projection, box.moved(tiles.centerOf(column, row)), samples)) {
                queue.accept(new Node(null, keyOf(column, row), footprint, true, gate -> open(column, row)));
            }
        }
    }

    private void offerContent(int column, int row) {
        int kind = tiles.kindAt(column, row);
        if (kind != WorldTileWindow.EMPTY) {
            Matrix4d projection = scene.projection.translate(tiles.centerOf(column, row), new Matrix4d());
            hierarchy.offer(
                    new Hierarchy.Site(keyOf(column, row), tiles.idOffset(column, row), projection),
                    trees.byKind.get(kind),
                    null);
        }
    }

    private long keyOf(int column, int row) {
        return Node.keyOf(Node.keyOf(1, tiles.middleColumn + column), tiles.middleRow + row);
    }
}
