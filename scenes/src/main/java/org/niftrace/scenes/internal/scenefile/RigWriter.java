package org.niftrace.scenes.internal.scenefile;

import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.joml.Matrix4dc;
import org.niftrace.core.internal.animation.Curve;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.animation.Node;
import org.niftrace.core.internal.scene.Deformation;
import org.niftrace.core.internal.scene.VertexLists;
import org.niftrace.core.scene.Material;

/** Writes the body of a {@link RigFile}. A node is written where it is first used, and later only by its number. */
final class RigWriter {
    /** In the place of a node's number. */
    static final int NO_NODE = -1;

    private final DataOutputStream output;
    private final Function<Material, String> names;
    private final Map<Node, Integer> nodes = new HashMap<>();

    RigWriter(DataOutputStream output, Function<Material, String> names) {
        this.output = output;
        this.names = names;
    }

    void write(RigFile file) throws IOException {
        output.writeInt(file.rigs().size());
        for (InstanceRig rig : file.rigs()) {
            write(rig);
        }
        output.writeInt(file.deformations().size());
        for (Deformation deformation : file.deformations()) {
            write(deformation.skin);
            write(deformation.morphs);
        }
    }

    private void write(InstanceRig rig) throws IOException {
        write(rig.node());
        output.writeInt(rig.joints().size());
        for (InstanceRig.Joint joint : rig.joints()) {
            write(joint.node());
            write(joint.inverseBind());
        }
        output.writeInt(rig.morphWeights().size());
        for (Curve weight : rig.morphWeights()) {
            write(weight);
        }
        output.writeInt(rig.materials().size());
        for (Map.Entry<Integer, List<Material>> change : rig.materials().entrySet()) {
            output.writeInt(change.getKey());
            output.writeInt(change.getValue().size());
            for (Material material : change.getValue()) {
                output.writeUTF(names.apply(material));
            }
        }
        output.writeDouble(rig.fps());
        output.writeInt(rig.lastFrame());
    }

    /** The ancestors that are new come first, so that each node follows its parent. */
    private void write(Node node) throws IOException {
        Deque<Node> added = new ArrayDeque<>();
        Node known = node;
        for (; known != null && !nodes.containsKey(known); known = known.parent) {
            added.push(known);
        }
        output.writeInt(nodes.getOrDefault(known, NO_NODE));
        output.writeInt(added.size());
        for (Node next : added) {
            nodes.put(next, nodes.size());
            write(next.fixed);
            output.writeBoolean(next.motion != null);
            if (next.motion != null) {
                write(next.motion.translation());
                write(next.motion.rotation());
                write(next.motion.scale());
            }
            output.writeBoolean(next.visibility != null);
            if (next.visibility != null) {
                write(next.visibility);
            }
        }
    }

    private void write(Curve curve) throws IOException {
        write(curve.times());
        write(curve.values());
        output.writeInt(curve.width());
        output.writeUTF(curve.interpolation().name());
    }

    private void write(VertexLists lists) throws IOException {
        write(lists.starts());
        write(lists.indices());
        write(lists.values());
        output.writeInt(lists.width());
    }

    private void write(Matrix4dc matrix) throws IOException {
        for (double number : matrix.get(new double[16])) {
            output.writeDouble(number);
        }
    }

    private void write(float[] numbers) throws IOException {
        write(IntStream.range(0, numbers.length)
                .map(index -> Float.floatToRawIntBits(numbers[index]))
                .toArray());
    }

    private void write(int[] numbers) throws IOException {
        output.writeInt(numbers.length);
        ByteBuffer piece = ByteBuffer.allocate(Integer.BYTES * Math.min(numbers.length, RigReader.PIECE));
        for (int first = 0; first < numbers.length; first += RigReader.PIECE) {
            int count = Math.min(RigReader.PIECE, numbers.length - first);
            piece.asIntBuffer().put(numbers, first, count);
            output.write(piece.array(), 0, Integer.BYTES * count);
        }
    }
}
