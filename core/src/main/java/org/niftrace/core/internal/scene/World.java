package org.niftrace.core.internal.scene;

import java.util.List;
import java.util.Objects;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;

/**
 * The instances that exist for one camera position. An instance's <i>number</i> is its index in {@link
 * Scene#allInstances}. Its <i>id</i>, which G-buffers and rays carry, equals the number for an untiled instance; for a
 * tiled one it also encodes the tile (see {@link WorldTileWindow}). Immutable.
 */
public final class World {
    public final List<Instance> instances;
    /** The number of untiled instances, which come first. */
    public final int untiledCount;

    public final @Nullable WorldTileWindow tiles;

    public World(Scene scene, Vector3dc camera) {
        instances = scene.allInstances();
        untiledCount = scene.instances().size();
        tiles = scene.tiling()
                .map(tiling -> new WorldTileWindow(tiling, untiledCount, camera))
                .orElse(null);
    }

    public int numberOf(int id) {
        return id < untiledCount ? id : requireTiles().numberOf(id);
    }

    public Instance instanceOf(int id) {
        return instances.get(numberOf(id));
    }

    /** An instance's object-to-world transform. */
    public Matrix4dc transformOf(int id) {
        Matrix4dc own = instanceOf(id).transform();
        return id < untiledCount ? own : own.translateLocal(tileCenterOf(id), new Matrix4d());
    }

    /** The centre of an instance's tile in world space, or the origin for an untiled instance. */
    public Vector3d tileCenterOf(int id) {
        if (id < untiledCount) {
            return new Vector3d();
        }
        WorldTileWindow window = requireTiles();
        return window.centerOf(window.columnOf(id), window.rowOf(id));
    }

    public Bounds boundsOf(int id) {
        return instanceOf(id).object().mesh().bounds().transformed(transformOf(id));
    }

    /** The ids of the untiled instances, and of those up to {@code tileDistance} tiles from the camera's tile. */
    public IntStream idsWithin(int tileDistance) {
        return IntStream.concat(
                IntStream.range(0, untiledCount), tiles == null ? IntStream.empty() : tiles.idsWithin(tileDistance));
    }

    public long placedTriangles() {
        return sumOver(instance -> instance.object().mesh().triangleCount());
    }

    /** Sums a measure over the untiled instances and over those of every tile in the window. */
    public long sumOver(ToLongFunction<Instance> measure) {
        long own =
                instances.subList(0, untiledCount).stream().mapToLong(measure).sum();
        return own + (tiles == null ? 0 : tiles.sumOver(measure));
    }

    /** The tile window, for a caller that holds a tiled instance's id and so knows that there is one. */
    public WorldTileWindow requireTiles() {
        return Objects.requireNonNull(tiles);
    }
}
