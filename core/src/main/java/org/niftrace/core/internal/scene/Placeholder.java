package org.niftrace.core.internal.scene;

import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Representation;
import org.niftrace.core.scene.SceneObject;

/** Takes the place of a hidden instance, so that all others keep their numbers. */
public final class Placeholder {
    /** Its one triangle has no area. */
    public static final Instance INSTANCE = Instance.of(
            SceneObject.of("hidden", Mesh.builder(new float[3], new int[3]).build(), Material.DEFAULT)
                    .withRepresentation(Representation.EXACT));

    private Placeholder() {}
}
