package org.niftrace.api;

import java.nio.file.Path;
import java.util.List;

/** The result of {@link Converter#convert}. Immutable. */
public final class Conversion {
    private final Path sceneFile;
    private final List<ConvertedObject> objects;

    private final long triangles;
    private final long trianglesKept;
    private final ScenePlan plan;

    Conversion(Path sceneFile, List<ConvertedObject> objects, long triangles, long trianglesKept, ScenePlan plan) {
        this.plan = plan;
        this.triangles = triangles;
        this.trianglesKept = trianglesKept;
        this.sceneFile = sceneFile;
        this.objects = List.copyOf(objects);
    }

    /** The converted scene, for {@link Scenes#load}. */
    public Path sceneFile() {
        return sceneFile;
    }

    /** The distinct objects, in the order of their first instances. */
    public List<ConvertedObject> objects() {
        return objects;
    }

    /** The triangles of the distinct objects, each counted once however often it is instanced. */
    public long triangles() {
        return triangles;
    }

    /** How many of the {@link #triangles} were written to the folder. */
    public long trianglesKept() {
        return trianglesKept;
    }

    /** Which parts of the objects are neural and which are exact, and why. */
    public ScenePlan plan() {
        return plan;
    }

    /** The distinct model files. */
    public List<Model> models() {
        return objects.stream()
                .flatMap(object -> object.model().stream())
                .distinct()
                .toList();
    }
}
