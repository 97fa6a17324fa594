package org.niftrace.core.internal.animation;

import java.util.Objects;
import java.util.stream.Stream;
import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Vector3d;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;

/** A transform in a hierarchy, which may move, and may hide all that is below it. Immutable. */
public final class Node {
    /** A scale, then a rotation, then a translation. */
    public record Motion(Curve translation, Curve rotation, Curve scale) {
        public Motion {
            Checks.require(
                    translation.width() == 3 && rotation.width() == 4 && scale.width() == 3,
                    "a node's curves must have 3, 4 and 3 numbers");
        }
    }

    public final @Nullable Node parent;

    /** Applied after the motion. */
    public final Matrix4dc fixed;

    public final @Nullable Motion motion;

    /** 0 while the node is hidden; null if it never is. */
    public final @Nullable Curve visibility;

    public Node(@Nullable Node parent, Matrix4dc fixed, @Nullable Motion motion, @Nullable Curve visibility) {
        this.parent = parent;
        this.fixed = fixed;
        this.motion = motion;
        this.visibility = visibility;
    }

    /** A node that stands still in its parent. */
    public Node(@Nullable Node parent, Matrix4dc fixed) {
        this(parent, fixed, null, null);
    }

    /** Whether it or an ancestor has a motion. */
    public boolean moves() {
        return lineage().anyMatch(node -> node.motion != null);
    }

    /** Whether its transform or its visibility may change. */
    public boolean changes() {
        return lineage()
                .anyMatch(
                        node -> node.motion != null || (node.visibility != null && node.visibility.times().length > 1));
    }

    public Matrix4d toWorld(double seconds) {
        Matrix4d transform = new Matrix4d();
        for (Node node = this; node != null; node = node.parent) {
            Motion own = node.motion;
            if (own != null) {
                new Matrix4d()
                        .translationRotateScale(
                                new Vector3d(own.translation.at(seconds)),
                                own.rotation.rotationAt(seconds),
                                new Vector3d(own.scale.at(seconds)))
                        .mul(transform, transform);
            }
            node.fixed.mul(transform, transform);
        }
        return transform;
    }

    public boolean isVisible(double seconds) {
        return lineage()
                .allMatch(node -> node.visibility == null || node.visibility.at(seconds)[0] != 0);
    }

    /** A node that stays at the origin, and is hidden whenever this one is. */
    public Node withoutTransforms() {
        Node last = new Node(null, new Matrix4d());
        for (Node node = this; node != null; node = node.parent) {
            last = node.visibility == null ? last : new Node(last, new Matrix4d(), null, node.visibility);
        }
        return last;
    }

    /** Whether a transform leaves anything to see. Artists hide a node by scaling it to zero. */
    public static boolean leavesVolume(Matrix4dc transform) {
        return transform.isFinite() && transform.invertAffine(new Matrix4d()).isFinite();
    }

    private Stream<Node> lineage() {
        return Stream.iterate(this, Objects::nonNull, node -> node.parent);
    }
}
