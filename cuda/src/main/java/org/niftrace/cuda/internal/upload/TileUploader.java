package org.niftrace.cuda.internal.upload;

import java.util.List;
import java.util.stream.IntStream;
import org.joml.Vector3f;
import org.niftrace.core.internal.scene.WorldTileWindow;
import org.niftrace.core.scene.Bounds;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.SceneStructs;
import org.niftrace.wavefront.internal.scene.TracedScene;
import org.niftrace.wavefront.internal.scene.WorldTileGrid;

/** Uploads a scene's window of tiles, with the top-level BVHs of each kind. */
final class TileUploader {
    private static final SceneStructs.WorldTileLevels NO_LEVELS =
            new SceneStructs.WorldTileLevels(new SceneStructs.Box(new Vector3f(), new Vector3f()), DeviceBuffer.NULL);
    private static final SceneStructs.Tiles NO_TILES = new SceneStructs.Tiles(
            Integer.MAX_VALUE,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            0,
            DeviceBuffer.NULL,
            new Vector3f(),
            0,
            0,
            NO_LEVELS,
            NO_LEVELS);

    private TileUploader() {}

    static SceneStructs.Tiles upload(TracedScene scene, BvhUploader bvhs, Memory memory) {
        WorldTileGrid grid = scene.grid;
        if (grid == null) {
            return NO_TILES;
        }
        WorldTileWindow window = grid.window;
        return new SceneStructs.Tiles(
                window.firstId,
                window.numberBits,
                window.columnBits,
                window.minColumn,
                window.maxColumn,
                window.minRow,
                window.maxRow,
                window.middleColumn,
                window.middleRow,
                window.seedKey,
                window.kinds(),
                memory.upload(window.reach),
                grid.middle,
                grid.sizeX,
                grid.sizeZ,
                levels(scene, false, bvhs, memory),
                levels(scene, true, bvhs, memory));
    }

    static List<SceneStructs.Band> bandsOf(TracedScene scene) {
        float[] edges = scene.grid == null || scene.commonBox(true).isEmpty() ? new float[1] : scene.grid.bands;
        return IntStream.range(0, edges.length)
                .mapToObj(band -> new SceneStructs.Band(edges[Math.max(0, band - 1)], edges[band]))
                .toList();
    }

    private static SceneStructs.WorldTileLevels levels(
            TracedScene scene, boolean neural, BvhUploader bvhs, Memory memory) {
        Bounds box = scene.commonBox(neural);
        if (box.isEmpty()) {
            return NO_LEVELS;
        }
        return new SceneStructs.WorldTileLevels(
                new SceneStructs.Box(
                        new Vector3f().set(box.minX(), box.minY(), box.minZ()),
                        new Vector3f().set(box.maxX(), box.maxY(), box.maxZ())),
                memory.upload(
                        SceneStructs.Bvh.class,
                        scene.numbersByKind(neural).stream()
                                .map(numbers -> bvhs.upload(numbers, number -> scene.boundsOf(number, neural)))
                                .toList()));
    }
}
