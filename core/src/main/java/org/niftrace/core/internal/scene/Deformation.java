package org.niftrace.core.internal.scene;

import java.util.List;
import java.util.function.IntUnaryOperator;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.scene.Mesh;

/** What a mesh's vertices need to be posed. Immutable. */
public final class Deformation {
    /** Each entry is a joint's weight. A vertex's weights sum to 1, and one that has none stays where it is. */
    public final VertexLists skin;

    /** Each entry is a target's displacement of the position, and perhaps of the normal and then the tangent. */
    public final VertexLists morphs;

    private final int joints;
    private final int targets;

    public Deformation(VertexLists skin, VertexLists morphs) {
        Checks.require(
                skin.width() == 1
                        && List.of(3, 6, 9).contains(morphs.width())
                        && skin.vertexCount() == morphs.vertexCount(),
                "the skin and the morph targets do not match");
        this.skin = skin;
        this.morphs = morphs;
        joints = skin.indexLimit();
        targets = morphs.indexLimit();
    }

    /** See {@link VertexLists#gather}. */
    public Deformation gather(int count, IntUnaryOperator sourceOf) {
        return new Deformation(skin.gather(count, sourceOf), morphs.gather(count, sourceOf));
    }

    /** Whether a pose with this many joints and weights has all that the vertices name. */
    public boolean isPosedBy(int jointCount, int weightCount) {
        return joints <= jointCount && targets <= weightCount;
    }

    /** Gives a mesh that was made of some of another's vertices their deformation, if they have one. */
    public static Mesh carry(Mesh source, Mesh made, IntUnaryOperator sourceOf) {
        Deformation whole = MeshInternals.get().deformationOf(source);
        return whole == null
                ? made
                : MeshInternals.get().withDeformation(made, whole.gather(made.vertexCount(), sourceOf));
    }
}
