package org.niftrace.lsnif.internal.model;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Scalars;
import org.niftrace.lsnif.ModelAccuracy;
import org.niftrace.lsnif.internal.distance.BrickLattice;
import org.niftrace.lsnif.internal.distance.DistanceGrid;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.FeatureTable;
import org.niftrace.lsnif.internal.network.HashLevel;
import org.niftrace.lsnif.internal.network.Layer;
import org.niftrace.lsnif.internal.query.PointQueries;
import org.niftrace.lsnif.internal.voxel.GridSpace;
import org.niftrace.lsnif.internal.voxel.ModelGrid;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;

/** The bytes of one model within a {@code .nif} file. docs/formats.md gives the layout. */
public final class ModelCodec {
    private static final int ARCHITECTURE_BYTES = 10 * Integer.BYTES;
    private static final int MEASUREMENT_BYTES = 2 * Integer.BYTES + 5 * Float.BYTES;
    private static final int VOXEL_BOX_BYTES = 6 * Float.BYTES;
    private static final int LATTICE_BYTES = 4 * Float.BYTES + 3 * Integer.BYTES;

    private ModelCodec() {}

    /** The encoded size of a ray model, in bytes. */
    public static int size(Architecture architecture) {
        return networkBytes(architecture) + VOXEL_BOX_BYTES + voxelBytes(architecture);
    }

    public static int size(NeuralGeometry geometry) {
        return geometry.grid() instanceof DistanceGrid grid
                ? networkBytes(geometry.architecture()) + LATTICE_BYTES + brickBytes(grid.lattice) + grid.firstFiller()
                : size(geometry.architecture());
    }

    public static void put(NeuralModel model, ByteBuffer bytes) {
        NeuralGeometry geometry = model.geometry();
        Architecture shape = geometry.architecture();
        bytes.putInt(shape.runWise() ? 1 : 0).putInt(shape.voxels()).putInt(shape.points());
        bytes.putInt(shape.levels()).putInt(shape.features()).putInt(shape.hashBits());
        bytes.putInt(shape.width()).putInt(shape.hiddenLayers()).putInt(shape.materials());
        bytes.putInt(shape.sided() ? 1 : 0);
        if (geometry.grid() instanceof DistanceGrid grid) {
            BrickLattice lattice = grid.lattice;
            put(lattice.corner(), bytes).putFloat(lattice.cellsPerUnit());
            bytes.putInt(lattice.bricksX()).putInt(lattice.bricksY()).putInt(lattice.bricksZ());
            putMeasurements(model, bytes);
            bytes.put(Arrays.copyOf(grid.stored().toByteArray(), brickBytes(lattice)))
                    .put(grid.samples, 0, grid.firstFiller());
        } else {
            GridSpace space = geometry.voxels().space();
            put(space.voxelsPerUnit(), put(space.corner(), bytes));
            putMeasurements(model, bytes);
            bytes.put(Arrays.copyOf(geometry.voxels().occupied().toByteArray(), voxelBytes(shape)));
        }
        for (FeatureTable table : geometry.tables()) {
            bytes.putFloat(table.scale()).asIntBuffer().put(table.entries());
            bytes.position(bytes.position() + table.entries().length * Integer.BYTES);
        }
        for (float weight : geometry.weights()) {
            bytes.putFloat(weight);
        }
    }

    /**
     * Throws an IllegalArgumentException or a BufferUnderflowException if the bytes are no model. From a mapped file, a distance
     * grid is read only when it is needed.
     */
    public static NeuralModel get(ByteBuffer bytes, boolean surface) {
        Architecture shape = new Architecture(
                bytes.getInt() != 0,
                bytes.getInt(),
                bytes.getInt(),
                bytes.getInt(),
                bytes.getInt(),
                bytes.getInt(),
                bytes.getInt(),
                bytes.getInt(),
                bytes.getInt(),
                bytes.getInt() != 0);
        Checks.require(
                networkBytes(shape) - ARCHITECTURE_BYTES <= bytes.remaining(),
                "its size does not fit its architecture");
        Supplier<ModelGrid> gridReader = surface ? getLattice(bytes, shape) : getVoxelBox(bytes, shape);
        int triangles = bytes.getInt();
        ModelAccuracy accuracy = new ModelAccuracy(finite(bytes), finite(bytes), finite(bytes), finite(bytes));
        float surfaceError = finite(bytes);
        boolean porous = bytes.getInt() != 0;
        ModelGrid grid = gridReader.get();
        List<FeatureTable> tables = new ArrayList<>();
        for (HashLevel level : HashLevel.of(shape)) {
            int[] entries = new int[level.entries()];
            tables.add(new FeatureTable(entries, finite(bytes)));
            bytes.asIntBuffer().get(entries);
            bytes.position(bytes.position() + entries.length * Integer.BYTES);
        }
        float[] weights = finite(bytes, Layer.parameterCount(shape));
        return new NeuralModel(
                new NeuralGeometry(shape, grid, tables, weights), triangles, accuracy, surfaceError, porous);
    }

    public static float finite(ByteBuffer bytes) {
        float value = bytes.getFloat();
        Checks.require(Float.isFinite(value), "it holds a number that is not finite");
        return value;
    }

    public static float[] finite(ByteBuffer bytes, int count) {
        float[] values = new float[count];
        for (int index = 0; index < count; index++) {
            values[index] = finite(bytes);
        }
        return values;
    }

    /** Reads the grid's box, and returns a reader for the rest of the grid, which comes after the measurements. */
    private static Supplier<ModelGrid> getVoxelBox(ByteBuffer bytes, Architecture shape) {
        Vector3f corner = getVector(bytes);
        Vector3f scale = getVector(bytes);
        Checks.require(scale.x > 0 && scale.y > 0 && scale.z > 0, "its box is empty");
        return () -> new VoxelGrid(
                new GridSpace(shape.voxels(), corner, scale), BitSet.valueOf(getBytes(bytes, voxelBytes(shape))));
    }

    /** As {@link #getVoxelBox}. */
    private static Supplier<ModelGrid> getLattice(ByteBuffer bytes, Architecture shape) {
        Checks.require(
                shape.runWise() && shape.points() == PointQueries.POINTS && !shape.sided(),
                "its network does not fit a surface");
        BrickLattice lattice =
                new BrickLattice(getVector(bytes), finite(bytes), bytes.getInt(), bytes.getInt(), bytes.getInt());
        return () -> {
            BitSet stored = BitSet.valueOf(getBytes(bytes, brickBytes(lattice)));
            Checks.require(
                    (long) stored.cardinality() * DistanceGrid.BRICK_SAMPLES <= bytes.remaining(), "it ends too early");
            Checks.require(
                    stored.length() <= lattice.bricks() && stored.stream().allMatch(lattice::isInner),
                    "its surface touches its box");
            ByteBuffer samples = bytes.slice(bytes.position(), stored.cardinality() * DistanceGrid.BRICK_SAMPLES);
            bytes.position(bytes.position() + samples.capacity());
            DeferredGrid deferred = new DeferredGrid(lattice, stored.cardinality(), () -> {
                DistanceGrid grid = new DistanceGrid(lattice, stored);
                samples.get(0, grid.samples, 0, grid.firstFiller());
                grid.finish();
                return grid;
            });
            return bytes.isDirect() ? deferred : deferred.get();
        };
    }

    private static byte[] getBytes(ByteBuffer bytes, int count) {
        byte[] values = new byte[count];
        bytes.get(values);
        return values;
    }

    private static Vector3f getVector(ByteBuffer bytes) {
        return new Vector3f(finite(bytes), finite(bytes), finite(bytes));
    }

    private static ByteBuffer put(Vector3fc vector, ByteBuffer bytes) {
        return bytes.putFloat(vector.x()).putFloat(vector.y()).putFloat(vector.z());
    }

    private static void putMeasurements(NeuralModel model, ByteBuffer bytes) {
        ModelAccuracy accuracy = model.accuracy();
        bytes.putInt(model.triangles()).putFloat(accuracy.wrongShare()).putFloat(accuracy.distanceError());
        bytes.putFloat(accuracy.normalDegrees()).putFloat(accuracy.occlusionError());
        bytes.putFloat(model.surfaceError()).putInt(model.porous() ? 1 : 0);
    }

    /** The encoded size of everything but the grid. */
    private static int networkBytes(Architecture architecture) {
        int size = ARCHITECTURE_BYTES + MEASUREMENT_BYTES + Layer.parameterCount(architecture) * Float.BYTES;
        for (HashLevel level : HashLevel.of(architecture)) {
            size += Float.BYTES + level.entries() * Integer.BYTES;
        }
        return size;
    }

    private static int voxelBytes(Architecture architecture) {
        return architecture.voxels() * architecture.voxels() * architecture.voxels() / Byte.SIZE;
    }

    private static int brickBytes(BrickLattice lattice) {
        return Scalars.ceilDiv(lattice.bricks(), Byte.SIZE);
    }
}
