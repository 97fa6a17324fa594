package org.niftrace.api;

import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.List;
import org.niftrace.engine.internal.convert.SceneConverter;
import org.niftrace.lsnif.internal.composite.CompositeModel;

/** The result of {@link Converter#convert}. Immutable. */
public final class Conversion {
    private final Path sceneFile;
    private final List<ConvertedObject> objects;

    private final long triangles;
    private final long trianglesKept;
    private final ScenePlan plan;

    Conversion(Path sceneFile, SceneConverter.Result result, int neuralThreshold) {
        this.sceneFile = sceneFile;
        IdentityHashMap<CompositeModel, Model> models = new IdentityHashMap<>();
        objects = result.rows().stream()
                .map(row -> new ConvertedObject(row, neuralThreshold, models))
                .toList();
        triangles = result.triangles();
        trianglesKept = result.trianglesKept();
        plan = new ScenePlan(result.summary());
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
