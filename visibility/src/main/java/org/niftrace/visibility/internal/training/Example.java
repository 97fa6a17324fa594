package org.niftrace.visibility.internal.training;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Scene;
import org.niftrace.raster.internal.RasterScene;
import org.niftrace.visibility.internal.froxel.CellObservation;
import org.niftrace.visibility.internal.froxel.FroxelGrid;
import org.niftrace.visibility.internal.froxel.FroxelSpace;
import org.niftrace.visibility.internal.froxel.StaticScene;
import org.niftrace.visibility.internal.froxel.ViewCell;

/** A training example: a random scene's observation, and the froxels that its cell truly sees. */
record Example(CellObservation observation, FroxelGrid visible) {
    /** The symmetries of a square, for data augmentation. */
    static final int SYMMETRIES = 8;

    /** Makes and samples a scene, on the calling thread alone. */
    static Example random(long seed, int froxels, int viewpoints) {
        SplittableRandom random = new SplittableRandom(seed);
        Scene scene = RandomScene.of(random);
        float tangent = random.nextInt(3) > 0
                ? ViewCell.MIN_TANGENT
                : (float) RandomScene.logUniform(random, ViewCell.MIN_TANGENT, ViewCell.MAX_TANGENT);
        ViewCell cell =
                new ViewCell(scene.camera().orElseThrow(), RandomScene.CELL_RADIUS, new FroxelSpace(froxels, tangent));
        World world = new World(scene, cell.center);
        try (Workers alone = new Workers(1)) {
            StaticScene still = new StaticScene(scene, new RasterScene(scene.allInstances(), alone), alone);
            return new Example(
                    still.briefObservation(world, cell), still.visible(world, cell, viewpoints, ProgressListener.NONE));
        }
    }

    /** The inverse of {@link #pack}. */
    static Example unpack(byte[] packed, int froxels) {
        ByteBuffer bytes;
        try (InputStream stream = new InflaterInputStream(new ByteArrayInputStream(packed))) {
            bytes = ByteBuffer.wrap(stream.readAllBytes());
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        Example example = empty(new FroxelSpace(froxels, bytes.getFloat()));
        bytes.asLongBuffer()
                .get(example.observation.occupied().words)
                .get(example.observation.sampled().words)
                .get(example.visible.words);
        bytes.position(example.startOfSlices()).asShortBuffer().get(example.observation.firstSlices());
        return example;
    }

    /** Serializes and deflates it, to about a tenth of its size. */
    byte[] pack() {
        byte[] plain = new byte[startOfSlices() + Short.BYTES * observation.firstSlices().length];
        ByteBuffer bytes = ByteBuffer.wrap(plain).putFloat(observation.space().tangent);
        bytes.asLongBuffer()
                .put(observation.occupied().words)
                .put(observation.sampled().words)
                .put(visible.words);
        bytes.position(startOfSlices()).asShortBuffer().put(observation.firstSlices());
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream stream = new DeflaterOutputStream(packed)) {
            stream.write(plain);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return packed.toByteArray();
    }

    /** The example of the mirrored scene. The symmetry's three bits flip x, flip y, and transpose. */
    Example mirrored(int symmetry) {
        Example image = empty(observation.space());
        mirror(observation.occupied(), symmetry, image.observation.occupied());
        mirror(observation.sampled(), symmetry, image.observation.sampled());
        mirror(visible, symmetry, image.visible);
        int width = CellObservation.SAMPLES * visible.side;
        for (int y = 0; y < width; y++) {
            for (int x = 0; x < width; x++) {
                image.observation.firstSlices()[mirror(x, y, width, symmetry)] =
                        observation.firstSlices()[y * width + x];
            }
        }
        return image;
    }

    private int startOfSlices() {
        return Float.BYTES + 3 * Long.BYTES * visible.words.length;
    }

    private static Example empty(FroxelSpace space) {
        int width = CellObservation.SAMPLES * space.side;
        return new Example(
                new CellObservation(
                        space, new FroxelGrid(space.side), new FroxelGrid(space.side), new short[width * width]),
                new FroxelGrid(space.side));
    }

    private static void mirror(FroxelGrid grid, int symmetry, FroxelGrid image) {
        for (int place : grid.places()) {
            image.add(grid.placeOf(0, 0, grid.z(place)) + mirror(grid.x(place), grid.y(place), grid.side, symmetry));
        }
    }

    private static int mirror(int x, int y, int width, int symmetry) {
        int column = (symmetry & 1) == 0 ? x : width - 1 - x;
        int row = (symmetry & 2) == 0 ? y : width - 1 - y;
        return (symmetry & 4) == 0 ? row * width + column : column * width + row;
    }
}
