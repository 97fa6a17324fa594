package org.niftrace.wavefront.internal.light;

import org.joml.Vector3f;
import org.niftrace.core.internal.Scalars;
import org.niftrace.wavefront.internal.scene.SurfaceLanes;

/** Chooses leaves of a {@link LightTree} for one receiver after another. One thread's scratch memory. */
final class LightTreeWalker {
    /** Of the last choice: its probability, which is 0 if no light reaches the receiver, and what is left of its random number. */
    float probability;

    float remainder;

    private final LightTree tree;
    private final Vector3f point = new Vector3f();
    private final Vector3f normal = new Vector3f();

    LightTreeWalker(LightTree tree) {
        this.tree = tree;
    }

    /** The normal is zero for a receiver that takes light from both sides. */
    void moveTo(Vector3f receiver, Vector3f receiverNormal) {
        receiver.mul(tree.scale, point);
        normal.set(receiverNormal);
    }

    int choose(SurfaceLanes receivers, int lane, float uniform) {
        receivers.position.get(lane, point).mul(tree.scale);
        receivers.normal.get(lane, normal).mul(receivers.transmissive ? 0 : 1);
        probability = 1;
        remainder = uniform;
        int child = tree.nodes[LightTree.ROOT].child();
        while (child >= 0) {
            float first = shareOf(child);
            if (Float.isNaN(first)) {
                probability = 0;
                return 0;
            }
            boolean takesFirst = remainder < first;
            float share = takesFirst ? first : 1 - first;
            remainder = Math.min((takesFirst ? remainder : remainder - first) / share, Scalars.BELOW_ONE);
            probability *= share;
            child = tree.nodes[takesFirst ? child : child + 1].child();
        }
        return ~child;
    }

    /** The probability of choosing a leaf for the receiver that {@link #moveTo} gave. */
    float probabilityOf(int leaf) {
        float product = 1;
        for (int node = tree.nodeOfLeaf[leaf]; node != LightTree.ROOT; node = tree.nodes[node].parent()) {
            float first = shareOf(node & ~1);
            product *= (node & 1) == 0 ? first : 1 - first;
        }
        return product > 0 ? product : 0;
    }

    /** Of the first of two siblings; NaN if neither has any importance. */
    private float shareOf(int first) {
        float importance = tree.nodes[first].importance(point, normal);
        return importance / (importance + tree.nodes[first + 1].importance(point, normal));
    }
}
