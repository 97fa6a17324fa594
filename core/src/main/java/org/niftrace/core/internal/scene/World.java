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
 * What a camera's frame holds. An instance's <i>number</i> is its place in {@link Scene#allInstances}. Its <i>id</i>,
 * which G-buffers and rays carry, is the same for the scene's own, and for one of a tile also tells which tile.
 * Immutable.
 */
public final class World {
    public final List<Instance> instances;
    /** How many of them are in no tile. They come first. */
    public final int ownCount;

    public final @Nullable TileWindow tiles;

    public World(Scene scene, Vector3dc camera) {
        instances = scene.allInstances();
        ownCount = scene.instances().size();
        tiles = scene.tiling()
                .map(tiling -> new TileWindow(tiling, ownCount, camera))
                .orElse(null);
    }

    public int numberOf(int id) {
        return id < ownCount ? id : requireTiles().numberOf(id);
    }

    public Instance instanceOf(int id) {
        return instances.get(numberOf(id));
    }

    /** From its object's space to the world. */
    public Matrix4dc transformOf(int id) {
        Matrix4dc own = instanceOf(id).transform();
        return id < ownCount ? own : own.translateLocal(tileCenterOf(id), new Matrix4d());
    }

    /** The origin for an instance that is in no tile. */
    public Vector3d tileCenterOf(int id) {
        if (id < ownCount) {
            return new Vector3d();
        }
        TileWindow window = requireTiles();
        return window.centerOf(window.columnOf(id), window.rowOf(id));
    }

    public Bounds boundsOf(int id) {
        return instanceOf(id).object().mesh().bounds().transformed(transformOf(id));
    }

    /** The ids of its own instances, and of those up to so many tiles from the camera's. */
    public IntStream idsWithin(int tileDistance) {
        return IntStream.concat(
                IntStream.range(0, ownCount), tiles == null ? IntStream.empty() : tiles.idsWithin(tileDistance));
    }

    public long placedTriangles() {
        return sumOver(instance -> instance.object().mesh().triangleCount());
    }

    /** Adds up something over all of its instances, those of the tiles too. */
    public long sumOver(ToLongFunction<Instance> measure) {
        long own = instances.subList(0, ownCount).stream().mapToLong(measure).sum();
        return own + (tiles == null ? 0 : tiles.sumOver(measure));
    }

    /** For a caller that has met the id of a tile's instance. */
    public TileWindow requireTiles() {
        return Objects.requireNonNull(tiles);
    }
}
