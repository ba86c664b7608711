% A controller for FlightSw: it flies each vehicle to its goal, round the obstacles.
%
% With Octave 7 or later, fsw starts it:
%     fsw run table --controller "octave-cli --quiet controller.m"
% In MATLAB, type `controller`, and then give fsw --controller tcp://127.0.0.1:5800.
% This file has run under Octave. The lines that only MATLAB runs are untried.

port = 5800;
piped = exist('OCTAVE_VERSION', 'builtin') > 0;
if ~piped
    server = java.net.ServerSocket(port, 1, java.net.InetAddress.getByName('127.0.0.1'));
    client = [];
end

while true
    if piped
        % Octave's fgetl would wait for the first letter of the next line.
        line = fscanf(stdin, '%[^\n]', 'C');
        if isempty(fread(stdin, 1)), break; end
    else
        if isempty(client)
            client = server.accept();
            client.setTcpNoDelay(true);
            lines = java.io.BufferedReader(java.io.InputStreamReader(client.getInputStream(), 'UTF-8'));
        end
        line = char(lines.readLine());
        if isempty(line), client.close(); client = []; continue; end
    end

    message = jsondecode(line);
    if strcmp(message.kind, 'start')
        fleet = message.vehicles;
    elseif strcmp(message.kind, 'step')
        commands = struct('name', {}, 'velocity_m_s', {});
        for i = 1:numel(message.vehicles)
            vehicle = message.vehicles(i);
            limits = fleet(i);
            toGoal = vehicle.goal_m - vehicle.position_m;
            way = toGoal / max(norm(toGoal), eps);

            % If the way meets an obstacle, aim past the side of the nearest.
            nearest = Inf;
            steered = way;
            for obstacle = message.obstacles'
                if isempty(obstacle), break; end
                to = obstacle.position_m - vehicle.position_m;
                ahead = dot(to, way);
                aside = ahead * way - to;
                room = 1.15 * (obstacle.radius_m + limits.radius_m);
                if ahead > 0 && ahead < norm(toGoal) && norm(aside) < room && norm(to) - room < nearest
                    if ~any(aside), aside(1:2) = [-way(2); way(1) + (way(1) == 0)]; end
                    nearest = norm(to) - room;
                    steered = to + room * aside / norm(aside);
                    steered = steered / norm(steered);
                end
            end

            % Go no faster than a third of the thrust can stop, and ease in at the end.
            stoppable = sqrt(2 * norm(toGoal) * limits.max_acceleration_m_s2 / 3);
            speed = min([limits.max_speed_m_s / 2, stoppable, norm(toGoal) / (4 * limits.response_s)]);
            commands(i) = struct('name', vehicle.name, 'velocity_m_s', speed * steered + vehicle.goal_velocity_m_s);
        end

        answer = [jsonencode(struct('vehicles', commands)), newline];
        if piped
            fputs(stdout, answer);
            fflush(stdout);  % Without this, fsw never gets the answer.
        else
            client.getOutputStream().write(typecast(unicode2native(answer, 'UTF-8'), 'int8'));
        end
    end
end
