package org.niftrace.scenes.internal.scenefile;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.joml.Matrix4d;
import org.junit.jupiter.api.Test;
import org.niftrace.core.internal.animation.Curve;
import org.niftrace.core.internal.animation.InstanceRig;
import org.niftrace.core.internal.animation.Node;
import org.niftrace.core.internal.scene.Deformation;
import org.niftrace.core.internal.scene.VertexLists;
import org.niftrace.core.scene.Material;
import org.niftrace.core.testing.DamagedFiles;

class RigFileTest {
    @Test
    void damagedFilesAreReadOrRefused() throws IOException {
        Curve curve = new Curve(new float[] {0, 1}, new float[] {0, 1}, 1, Curve.Interpolation.STEP);
        Node.Motion motion =
                new Node.Motion(Curve.constant(0, 0, 0), Curve.constant(0, 0, 0, 1), Curve.constant(1, 1, 1));
        Node node = new Node(new Node(null, new Matrix4d()), new Matrix4d(), motion, curve);
        InstanceRig rig = new InstanceRig(
                node,
                List.of(new InstanceRig.Joint(node, new Matrix4d())),
                List.of(curve),
                new TreeMap<>(Map.of(0, List.of(Material.DEFAULT))),
                24,
                24);
        int[] starts = {0, 1};
        Deformation deformation = new Deformation(
                new VertexLists(starts, new int[1], new float[] {1}, 1),
                new VertexLists(starts, new int[1], new float[3], 3));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new RigFile(List.of(rig), List.of(deformation)).write(bytes, material -> "clay");

        for (int seed = 0; seed < 500; seed++) {
            DamagedFiles.assertReadOrRefused(
                    "a.nifrig", bytes.toByteArray(), seed, file -> RigFile.read(file, name -> Material.DEFAULT));
        }
    }
}
