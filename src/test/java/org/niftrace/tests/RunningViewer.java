package org.niftrace.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** {@code niftrace view} in a process of its own, which works in a folder. */
final class RunningViewer implements AutoCloseable {
    final URI address;

    private final Process process;
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    RunningViewer(Path folder, String arguments) throws IOException {
        process = Niftrace.process(folder, List.of(Niftrace.VECTORS), Niftrace.split(folder, "view " + arguments))
                .directory(folder.toFile())
                .redirectError(folder.resolve("viewer.log").toFile())
                .start();
        String line =
                new BufferedReader(new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8)).readLine();
        assertThat(line).as(Files.readString(folder.resolve("viewer.log"))).contains("http://127.0.0.1:");
        address = URI.create(line.replaceFirst(".*(http\\S+).*", "$1"));
    }

    HttpResponse<byte[]> get(String path) throws IOException, InterruptedException {
        return client.send(
                HttpRequest.newBuilder(address.resolve(path)).build(), HttpResponse.BodyHandlers.ofByteArray());
    }

    String text(String path) throws IOException, InterruptedException {
        return new String(get(path).body(), StandardCharsets.UTF_8);
    }

    HttpResponse<String> post(String path, String form) throws IOException, InterruptedException {
        return client.send(
                HttpRequest.newBuilder(address.resolve(path))
                        .POST(HttpRequest.BodyPublishers.ofString(form))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    /** Waits until it has rendered all that the controls ask for, with all models. */
    void awaitDone() throws IOException, InterruptedException {
        for (String state = text("state");
                !state.contains("\"done\"") || state.contains("\"training\"");
                state = text("state")) {
            assertThat(state).doesNotContain("\"failed\"");
            Thread.sleep(50);
        }
    }

    /** Opens a connection, and sends a request as it is written. {@code HOST} in it stands for the server's own. */
    Socket send(String request) throws IOException {
        Socket socket = new Socket();
        socket.setReceiveBufferSize(1024);
        socket.connect(new InetSocketAddress(address.getHost(), address.getPort()));
        socket.getOutputStream()
                .write(request.replace("HOST", address.getAuthority()).getBytes(StandardCharsets.US_ASCII));
        return socket;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
