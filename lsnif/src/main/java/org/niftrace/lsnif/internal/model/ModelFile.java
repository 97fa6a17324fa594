package org.niftrace.lsnif.internal.model;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.zip.CRC32;
import org.joml.Vector3f;
import org.joml.Vector3fc;
import org.niftrace.core.BadInputException;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.io.InputFiles;
import org.niftrace.core.internal.io.OutputFiles;
import org.niftrace.lsnif.ModelAccuracy;
import org.niftrace.lsnif.internal.network.Architecture;
import org.niftrace.lsnif.internal.network.FeatureTable;
import org.niftrace.lsnif.internal.network.HashLevel;
import org.niftrace.lsnif.internal.network.Layer;
import org.niftrace.lsnif.internal.voxel.GridSpace;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;

/** Reads and writes {@code .nif} files. docs/formats.md gives the layout. */
public final class ModelFile {
    public static final int VERSION = 1;

    /** As in PNG, the high byte and the line ends show up a transfer in text mode. */
    private static final byte[] MAGIC = {(byte) 0x89, 'N', 'I', 'F', '\r', '\n', 0x1A, '\n'};

    private static final int PREAMBLE_BYTES = MAGIC.length + 2 * Integer.BYTES;
    private static final int ARCHITECTURE_BYTES = 10 * Integer.BYTES;
    private static final int GRID_BOX_BYTES = 6 * Float.BYTES;
    private static final int MEASUREMENT_BYTES = 2 * Integer.BYTES + 5 * Float.BYTES;
    private static final int CHECKSUM_BYTES = Integer.BYTES;

    private ModelFile() {}

    public static int size(Architecture architecture) {
        int size = PREAMBLE_BYTES + ARCHITECTURE_BYTES + GRID_BOX_BYTES + MEASUREMENT_BYTES + voxelBytes(architecture);
        for (HashLevel level : HashLevel.of(architecture)) {
            size += Float.BYTES + level.entries() * Integer.BYTES;
        }
        return size + Layer.parameterCount(architecture) * Float.BYTES + CHECKSUM_BYTES;
    }

    public static void write(NeuralModel model, Path file) {
        OutputFiles.write(file, encode(model));
    }

    public static NeuralModel read(Path file) {
        ByteBuffer bytes = ByteBuffer.wrap(InputFiles.readAll(file)).order(ByteOrder.LITTLE_ENDIAN);
        checkEnvelope(file, bytes);
        try {
            return decode(bytes);
        } catch (IllegalArgumentException | BufferUnderflowException invalid) {
            String cause = Objects.requireNonNullElse(invalid.getMessage(), "it ends too early");
            throw new BadInputException(file, "the model is not valid: " + cause);
        }
    }

    public static byte[] encode(NeuralModel model) {
        NeuralGeometry geometry = model.geometry();
        Architecture shape = geometry.architecture();
        ByteBuffer bytes = ByteBuffer.allocate(size(shape)).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(MAGIC).putInt(VERSION).putInt(bytes.capacity());
        bytes.putInt(shape.runWise() ? 1 : 0).putInt(shape.voxels()).putInt(shape.points());
        bytes.putInt(shape.levels()).putInt(shape.features()).putInt(shape.hashBits());
        bytes.putInt(shape.width()).putInt(shape.hiddenLayers()).putInt(shape.materials());
        bytes.putInt(shape.sided() ? 1 : 0);
        GridSpace space = geometry.voxels().space();
        for (Vector3fc vector : List.of(space.corner(), space.voxelsPerUnit())) {
            bytes.putFloat(vector.x()).putFloat(vector.y()).putFloat(vector.z());
        }
        ModelAccuracy accuracy = model.accuracy();
        bytes.putInt(model.triangles()).putFloat(accuracy.wrongShare()).putFloat(accuracy.distanceError());
        bytes.putFloat(accuracy.normalDegrees()).putFloat(accuracy.occlusionError());
        bytes.putFloat(model.surfaceError()).putInt(model.porous() ? 1 : 0);
        bytes.put(Arrays.copyOf(geometry.voxels().occupied().toByteArray(), voxelBytes(shape)));
        for (FeatureTable table : geometry.tables()) {
            bytes.putFloat(table.scale()).asIntBuffer().put(table.entries());
            bytes.position(bytes.position() + table.entries().length * Integer.BYTES);
        }
        for (float weight : geometry.weights()) {
            bytes.putFloat(weight);
        }
        return bytes.putInt(checksum(bytes)).array();
    }

    private static void checkEnvelope(Path file, ByteBuffer bytes) {
        int length = bytes.capacity();
        int compared = Math.min(length, MAGIC.length);
        if (!bytes.slice(0, compared).equals(ByteBuffer.wrap(MAGIC, 0, compared))) {
            throw new BadInputException(file, "this is not a niftrace model");
        }
        if (length < PREAMBLE_BYTES + CHECKSUM_BYTES) {
            throw new BadInputException(
                    file, "the model is cut off after " + length + " bytes; copy or train it again");
        }
        int version = bytes.position(MAGIC.length).getInt();
        if (version > VERSION) {
            throw new BadInputException(
                    file,
                    "the model has format version " + version + ", but this niftrace reads up to " + VERSION
                            + "; use a newer niftrace");
        }
        int declared = bytes.getInt();
        if (length < declared) {
            throw new BadInputException(
                    file,
                    "the model is cut off after " + length + " of " + declared + " bytes; copy or train it again");
        }
        if (version < 1 || length != declared || checksum(bytes) != bytes.getInt(length - CHECKSUM_BYTES)) {
            throw new BadInputException(file, "the model is corrupt, as its checksum shows; copy or train it again");
        }
    }

    private static NeuralModel decode(ByteBuffer bytes) {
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
        Checks.require(size(shape) == bytes.capacity(), "its size does not fit its architecture");
        Vector3f corner = new Vector3f(finite(bytes), finite(bytes), finite(bytes));
        Vector3f scale = new Vector3f(finite(bytes), finite(bytes), finite(bytes));
        Checks.require(scale.x > 0 && scale.y > 0 && scale.z > 0, "its box is empty");
        int triangles = bytes.getInt();
        ModelAccuracy accuracy = new ModelAccuracy(finite(bytes), finite(bytes), finite(bytes), finite(bytes));
        float surfaceError = finite(bytes);
        boolean porous = bytes.getInt() != 0;
        byte[] occupied = new byte[voxelBytes(shape)];
        bytes.get(occupied);
        List<FeatureTable> tables = new ArrayList<>();
        for (HashLevel level : HashLevel.of(shape)) {
            int[] entries = new int[level.entries()];
            tables.add(new FeatureTable(entries, finite(bytes)));
            bytes.asIntBuffer().get(entries);
            bytes.position(bytes.position() + entries.length * Integer.BYTES);
        }
        float[] weights = new float[Layer.parameterCount(shape)];
        for (int index = 0; index < weights.length; index++) {
            weights[index] = finite(bytes);
        }
        VoxelGrid voxels = new VoxelGrid(new GridSpace(shape.voxels(), corner, scale), BitSet.valueOf(occupied));
        return new NeuralModel(
                new NeuralGeometry(shape, voxels, tables, weights), triangles, accuracy, surfaceError, porous);
    }

    private static float finite(ByteBuffer bytes) {
        float value = bytes.getFloat();
        Checks.require(Float.isFinite(value), "it holds a number that is not finite");
        return value;
    }

    private static int voxelBytes(Architecture architecture) {
        return architecture.voxels() * architecture.voxels() * architecture.voxels() / Byte.SIZE;
    }

    private static int checksum(ByteBuffer bytes) {
        CRC32 checksum = new CRC32();
        checksum.update(bytes.slice(0, bytes.capacity() - CHECKSUM_BYTES));
        return (int) checksum.getValue();
    }
}
