package org.niftrace.core.scene;

import org.niftrace.core.internal.Checks;

/**
 * A level floor that reaches far past the scene. It is no part of the scene's bounds, and a camera below it does not see it.
 *
 * @param height its Y coordinate
 */
public record Ground(Kind kind, double height) {
    public static final Ground NONE = new Ground(Kind.NONE, 0);

    public enum Kind {
        NONE,
        /** Gray and diffuse. */
        MATTE,
        /** A shadow catcher: the camera sees the background through it, darkened by the shadows. To other rays it is matte. */
        SHADOW
    }

    public Ground {
        Checks.require(Double.isFinite(height), "the ground's height must be finite");
    }

    public boolean exists() {
        return kind != Kind.NONE;
    }
}
