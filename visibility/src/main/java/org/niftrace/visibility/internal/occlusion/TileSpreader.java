package org.niftrace.visibility.internal.occlusion;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.function.Consumer;
import org.joml.Matrix4d;
import org.joml.Vector3d;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.scene.TileWindow;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.raster.internal.DrawnScene;
import org.niftrace.raster.internal.Footprint;

/**
 * Spreads visibility from the eye's tile to its neighbours, until every line of sight is blocked (algorithms 1 and 2 of
 * Gomez, Paulin, Vanderhaeghe and Poulin 2013; the {@link CoherentTraversal} is its 3 and 4). Each place is asked about
 * with one common box, so a low tile does not hide a tall one behind it.
 *
 * <p>The box is stretched to the eye's height. Every line of sight then runs through boxes all its way, also from
 * above.
 */
final class TileSpreader {
    private final DrawnScene scene;
    private final TileWindow tiles;
    private final InstanceTrees trees;
    private final Hierarchy hierarchy;
    private final Region samples;
    private final Consumer<Node> queue;
    private final Bounds box;
    private final IntSet asked = new IntOpenHashSet();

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
                && !scene.view.startsAhead()
                && scene.view.camera().projection() != Camera.Projection.ORTHOGRAPHIC) {
            asked.add(tiles.idOffset(column, row));
            open(column, row);
            return;
        }
        // Lines of sight that share no starting tile may enter anywhere.
        for (row = tiles.minRow; row <= tiles.maxRow; row++) {
            for (column = tiles.minColumn; column <= tiles.maxColumn; column++) {
                offerContent(column, row);
            }
        }
    }

    private void open(int column, int row) {
        offerContent(column, row);
        ask(column - 1, row);
        ask(column + 1, row);
        ask(column, row - 1);
        ask(column, row + 1);
    }

    private void ask(int column, int row) {
        if (tiles.spans(column, row) && asked.add(tiles.idOffset(column, row))) {
            Footprint footprint = new Footprint();
            if (footprint.set(scene.projection, box.moved(tiles.centerOf(column, row)), samples)) {
                queue.accept(new Node(null, keyOf(column, row), footprint, true, gate -> open(column, row)));
            }
        }
    }

    private void offerContent(int column, int row) {
        int kind = tiles.kindAt(column, row);
        if (kind != TileWindow.EMPTY) {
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
