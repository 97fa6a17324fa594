package org.niftrace.cli.internal.view;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.niftrace.cli.internal.text.JsonText;
import org.niftrace.core.BadInputException;
import org.niftrace.core.image.Picture;

/**
 * Serves the viewer's page to this machine alone. No request names a file. Threads, connections, request sizes and times are all
 * limited, so a page that stalls costs nothing for long.
 */
public final class ViewServer implements AutoCloseable {
    private static final int MAX_CONNECTIONS = 64;
    private static final int MAX_FORM_BYTES = 8192;
    private static final int MAX_SECONDS = 20;
    private static final int WRITE_BYTES = 1 << 16;

    /** Each picture that is being sent stays in memory. */
    private static final int MAX_PICTURES_ON_THE_WAY = 12;

    private static final Duration PICTURE_PATIENCE = Duration.ofSeconds(2);
    private static final String TEXT = "text/plain; charset=utf-8";
    private static final Map<String, String> PAGE_FILES = Map.of(
            "index.html", "text/html; charset=utf-8",
            "viewer.css", "text/css; charset=utf-8",
            "viewer.js", "text/javascript; charset=utf-8",
            "navigation.js", "text/javascript; charset=utf-8",
            "panel.js", "text/javascript; charset=utf-8",
            "server.js", "text/javascript; charset=utf-8");

    private final Viewer viewer;
    private final HttpServer server;
    private final ExecutorService threads;
    private final Set<String> hosts;
    private final Semaphore picturesOnTheWay = new Semaphore(MAX_PICTURES_ON_THE_WAY);

    /** Starts to listen; on any free port for 0. Throws a {@link BadInputException} if it cannot. */
    public ViewServer(int port, Viewer viewer) {
        this.viewer = viewer;
        // The JDK's server takes its limits only from system properties.
        System.setProperty("jdk.httpserver.maxConnections", String.valueOf(MAX_CONNECTIONS));
        System.setProperty("sun.net.httpserver.maxReqTime", String.valueOf(MAX_SECONDS));
        System.setProperty("sun.net.httpserver.maxRspTime", String.valueOf(MAX_SECONDS));
        System.setProperty("sun.net.httpserver.nodelay", "true");
        try {
            server = HttpServer.create(
                    new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
        } catch (IOException refusal) {
            throw new BadInputException(
                    "cannot listen on port " + port + " (" + refusal.getMessage() + "); choose another with --port");
        }
        int bound = server.getAddress().getPort();
        hosts = Stream.of("127.0.0.1", "localhost")
                .flatMap(name -> bound == 80 ? Stream.of(name, name + ":80") : Stream.of(name + ":" + bound))
                .collect(Collectors.toSet());
        threads = new ThreadPoolExecutor(0, MAX_CONNECTIONS, 1, TimeUnit.MINUTES, new SynchronousQueue<>(), work -> {
            Thread thread = new Thread(work, "niftrace-page");
            thread.setDaemon(true);
            return thread;
        });
        server.setExecutor(threads);
        server.createContext("/", this::handle);
        server.start();
    }

    public String address() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/";
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            try {
                if (isFromOwnPage(exchange)) {
                    route(exchange);
                } else {
                    send(exchange, 403, "only the viewer's own page may ask");
                }
            } catch (IllegalArgumentException | BadInputException | UncheckedIOException refusal) {
                send(exchange, 400, String.valueOf(refusal.getMessage()));
            } catch (Viewer.NotLoadedException early) {
                send(exchange, 503, String.valueOf(early.getMessage()));
            } catch (InterruptedException closing) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Another site could reach this address under a name of its own, or send requests to it from its page. A link to the page is fine. */
    private boolean isFromOwnPage(HttpExchange exchange) {
        Headers headers = exchange.getRequestHeaders();
        List<String> host = headers.getOrDefault("Host", List.of());
        String origin = headers.getFirst("Origin");
        String site = headers.getFirst("Sec-Fetch-Site");
        return host.size() == 1
                && hosts.contains(host.get(0).toLowerCase(Locale.ROOT))
                && (origin == null || origin.equalsIgnoreCase("http://" + host.get(0)))
                && (site == null
                        || site.matches("same-origin|none")
                        || "/".equals(exchange.getRequestURI().getRawPath()));
    }

    private void route(HttpExchange exchange) throws IOException, InterruptedException {
        String path = String.valueOf(exchange.getRequestURI().getRawPath());
        switch (exchange.getRequestMethod() + " " + path) {
            case "GET /" -> sendPageFile(exchange, "index.html");
            case "GET /state" -> sendJson(exchange, viewer.state());
            case "GET /pixels" -> sendPixels(exchange, (long) queryOf(exchange).number("seen", 0, Long.MAX_VALUE, 0));
            case "GET /pick" -> sendJson(exchange, viewer.pick(queryOf(exchange)));
            case "GET /command" -> send(exchange, 200, viewer.command());
            case "GET /picture.png" -> sendPng(exchange);
            case "POST /controls" -> {
                viewer.change(formOf(exchange));
                send(exchange, 200, "");
            }
            case "POST /camera" -> {
                viewer.moveCamera(formOf(exchange));
                send(exchange, 200, "");
            }
            case "POST /scene" -> send(exchange, 200, viewer.saveScene().toString());
            default -> {
                Optional<String> name = PAGE_FILES.keySet().stream()
                        .filter(own -> path.equals("/" + own))
                        .findFirst();
                if (name.isPresent() && exchange.getRequestMethod().equals("GET")) {
                    sendPageFile(exchange, name.get());
                } else {
                    send(exchange, 404, "there is no such page");
                }
            }
        }
    }

    private void sendPixels(HttpExchange exchange, long seen) throws IOException, InterruptedException {
        if (!viewer.screen.awaitOtherThan(seen, PICTURE_PATIENCE)
                || !picturesOnTheWay.tryAcquire(PICTURE_PATIENCE.toMillis(), TimeUnit.MILLISECONDS)) {
            send(exchange, 204, "");
            return;
        }
        try {
            Screen.Pixels pixels = viewer.screen.pixels();
            exchange.getResponseHeaders()
                    .set("Picture", pixels.number() + " " + pixels.width() + " " + pixels.height());
            send(exchange, 200, "application/octet-stream", pixels.bytes());
        } finally {
            picturesOnTheWay.release();
        }
    }

    private void sendPng(HttpExchange exchange) throws IOException, InterruptedException {
        picturesOnTheWay.acquire();
        try {
            Picture picture = viewer.screen.picture().orElseThrow(Viewer.NotLoadedException::new);
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(bytes)) {
                ImageIO.write(picture.toBufferedImage(), "png", stream);
            }
            send(exchange, 200, "image/png", bytes.toByteArray());
        } finally {
            picturesOnTheWay.release();
        }
    }

    private static void sendPageFile(HttpExchange exchange, String name) throws IOException {
        try (InputStream stream = Objects.requireNonNull(ViewServer.class.getResourceAsStream(name))) {
            send(exchange, 200, Objects.requireNonNull(PAGE_FILES.get(name)), stream.readAllBytes());
        }
    }

    private static void sendJson(HttpExchange exchange, Map<String, Object> members) throws IOException {
        send(exchange, 200, "application/json", JsonText.indented(members));
    }

    private static void send(HttpExchange exchange, int status, String text) throws IOException {
        send(exchange, status, TEXT, text.getBytes(StandardCharsets.UTF_8));
    }

    private static void send(HttpExchange exchange, int status, String type, byte[] body) throws IOException {
        Headers headers = exchange.getResponseHeaders();
        headers.set("Content-Type", type);
        headers.set("Cache-Control", "no-store");
        headers.set("X-Content-Type-Options", "nosniff");
        headers.set("Cross-Origin-Resource-Policy", "same-origin");
        headers.set(
                "Content-Security-Policy",
                "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'");
        boolean hasBody = body.length > 0 && !exchange.getRequestMethod().equals("HEAD");
        exchange.sendResponseHeaders(status, hasBody ? body.length : -1);
        // The server copies each write whole into a buffer that it keeps.
        for (int sent = 0; hasBody && sent < body.length; sent += WRITE_BYTES) {
            exchange.getResponseBody().write(body, sent, Math.min(WRITE_BYTES, body.length - sent));
        }
    }

    private static Form queryOf(HttpExchange exchange) {
        return new Form(Objects.requireNonNullElse(exchange.getRequestURI().getRawQuery(), ""));
    }

    private static Form formOf(HttpExchange exchange) throws IOException {
        byte[] body = exchange.getRequestBody().readNBytes(MAX_FORM_BYTES + 1);
        if (body.length > MAX_FORM_BYTES) {
            throw new IllegalArgumentException("the request is too long");
        }
        return new Form(new String(body, StandardCharsets.UTF_8));
    }
}
