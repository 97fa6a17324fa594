package org.niftrace.scenes.internal.scenefile;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.StreamCorruptedException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.joml.Matrix4d;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.animation.Curve;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.animation.Node;
import org.niftrace.core.internal.scene.Deformation;
import org.niftrace.core.internal.scene.VertexLists;
import org.niftrace.core.scene.Material;

/** Reads what {@link RigWriter} wrote. Memory is taken as the data arrives, so a false count costs none. */
final class RigReader {
    /** Arrays are copied in pieces of this many numbers. */
    static final int PIECE = 1 << 14;

    @FunctionalInterface
    private interface Element<T> {
        T read() throws IOException;
    }

    private final DataInputStream input;
    private final Function<String, Material> materials;
    private final List<Node> nodes = new ArrayList<>();

    RigReader(DataInputStream input, Function<String, Material> materials) {
        this.input = input;
        this.materials = materials;
    }

    /** Throws an {@link IllegalArgumentException} for a value that is not valid. */
    RigFile read() throws IOException {
        return new RigFile(list(this::rig), list(() -> new Deformation(lists(), lists())));
    }

    private InstanceRig rig() throws IOException {
        Node node = node();
        List<InstanceRig.Joint> joints = list(() -> new InstanceRig.Joint(node(), matrix()));
        List<Curve> weights = list(this::curve);
        NavigableMap<Integer, List<Material>> changes = new TreeMap<>();
        for (int left = count(); left > 0; left--) {
            changes.put(input.readInt(), list(() -> materials.apply(input.readUTF())));
        }
        return new InstanceRig(node, joints, weights, changes, input.readDouble(), input.readInt());
    }

    private Node node() throws IOException {
        int known = Checks.inRange("a node", input.readInt(), RigWriter.NO_NODE, nodes.size() - 1);
        Node node = known == RigWriter.NO_NODE ? null : nodes.get(known);
        for (int left = count(); left > 0; left--) {
            node = new Node(
                    node,
                    matrix(),
                    input.readBoolean() ? new Node.Motion(curve(), curve(), curve()) : null,
                    input.readBoolean() ? curve() : null);
            nodes.add(node);
        }
        if (node == null) {
            throw new StreamCorruptedException();
        }
        return node;
    }

    private Curve curve() throws IOException {
        return new Curve(floats(), floats(), input.readInt(), Curve.Interpolation.valueOf(input.readUTF()));
    }

    private VertexLists lists() throws IOException {
        return new VertexLists(ints(), ints(), floats(), input.readInt());
    }

    private Matrix4d matrix() throws IOException {
        double[] numbers = new double[16];
        for (int index = 0; index < numbers.length; index++) {
            numbers[index] = input.readDouble();
        }
        return new Matrix4d().set(numbers);
    }

    private float[] floats() throws IOException {
        int[] bits = ints();
        float[] numbers = new float[bits.length];
        for (int index = 0; index < bits.length; index++) {
            numbers[index] = Float.intBitsToFloat(bits[index]);
        }
        return numbers;
    }

    private int[] ints() throws IOException {
        IntArrayList numbers = new IntArrayList();
        for (int left = count(); left > 0; left -= PIECE) {
            int[] piece = new int[Math.min(left, PIECE)];
            byte[] bytes = new byte[Integer.BYTES * piece.length];
            input.readFully(bytes);
            ByteBuffer.wrap(bytes).asIntBuffer().get(piece);
            numbers.addElements(numbers.size(), piece);
        }
        return numbers.toIntArray();
    }

    private <T> List<T> list(Element<T> element) throws IOException {
        List<T> elements = new ArrayList<>();
        for (int left = count(); left > 0; left--) {
            elements.add(element.read());
        }
        return elements;
    }

    private int count() throws IOException {
        return Checks.inRange("a count", input.readInt(), 0, Integer.MAX_VALUE);
    }
}
