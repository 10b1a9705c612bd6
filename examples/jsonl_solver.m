% Speaks lpwitness's JSON Lines protocol, in standard form, from Octave 7 or MATLAB.
%
%   lpwitness validate --solver "cmd:octave --quiet --no-history jsonl_solver.m" --form standard
%
% Put your own solver in place of the simplex below.
while true
    try
        request = jsondecode(input('', 's'));
    catch
        break  % The input has ended.
    end
    m = request.m;  n = request.n;
    c = request.c(:);  A = reshape(request.A, m, n);  b = reshape(request.b, m, 1);

    % Two phases of Bland's rule. Variables above n are artificial.
    T = diag(1 - 2 * (b < 0)) * [A, b];
    basis = n + (1:m)';
    status = 'optimal';
    for cost = [[zeros(n, 1); ones(m, 1)], [c; zeros(m, 1)]]
        while true
            stuck = find(basis > n & ~any(cost(n + 1:end)), 1);
            if ~isempty(stuck)  % Before phase 2, pivot out what phase 1 left.
                if T(stuck, end) > 1e-6, status = 'infeasible'; break, end
                row = stuck;
                [~, column] = max(abs(T(row, 1:n)));
            else
                column = find(cost(1:n)' - cost(basis)' * T(:, 1:n) < -1e-7, 1);
                if isempty(column), break, end
                rows = find(T(:, column) > 1e-7);
                if isempty(rows), status = 'unbounded'; break, end
                ratios = T(rows, end) ./ T(rows, column);
                rows = rows(ratios <= min(ratios) + 1e-9);
                [~, first] = min(basis(rows));
                row = rows(first);
            end
            scaled = T(row, :) / T(row, column);
            T = T - T(:, column) * scaled;
            T(row, :) = scaled;
            basis(row) = column;
        end
        if ~strcmp(status, 'optimal'), break, end
    end

    x = zeros(n + m, 1);
    x(basis) = T(:, end);
    if strcmp(status, 'optimal')
        fprintf('{"status": "optimal", "x": [%s]}\n', strjoin(arrayfun(@(v) sprintf('%.17g', v), x(1:n)', 'UniformOutput', false), ', '));
    else
        fprintf('{"status": "%s"}\n', status);
    end
    if exist('OCTAVE_VERSION', 'builtin'), fflush(stdout); end
end
