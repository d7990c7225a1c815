# Needs the image, and a secret:
#   kubectl create secret generic ringsynth --from-file=tls.crt --from-file=tls.key --from-file=tokens
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: ringsynth-arenas
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests:
      storage: 2Gi
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: ringsynth
spec:
  replicas: 2
  selector:
    matchLabels: {app: ringsynth}
  template:
    metadata:
      labels: {app: ringsynth}
    spec:
      # Service links would set RINGSYNTH_* variables.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: ringsynthd
          image: ringsynth:0.2.0
          args:
            - --tls-cert=/etc/ringsynth/tls.crt
            - --tls-key=/etc/ringsynth/tls.key
            - --tokens=/etc/ringsynth/tokens
            - --health-listen=0.0.0.0:50052
            - --metrics-listen=0.0.0.0:9464
            - --disk-budget=1GiB
            - --log-format=json
            - --drain-delay=10s
            # For the explorer and JSON, add these, and port 8080 here and in the Service:
            #   --http-listen=0.0.0.0:8080, --http-host=ringsynth,NAME-IN-THE-BROWSER
          ports:
            - {name: grpc, containerPort: 50051}
            - {name: metrics, containerPort: 9464}
          # The kubelet's probes speak no TLS, hence the port of their own.
          startupProbe:
            grpc: {port: 50052}
            periodSeconds: 2
            failureThreshold: 150
          readinessProbe:
            grpc: {port: 50052}
            periodSeconds: 3
            timeoutSeconds: 2
          livenessProbe:
            grpc: {port: 50052}
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            requests: {cpu: "1", memory: 4Gi}
            limits: {cpu: "2", memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: arenas, mountPath: /var/cache/ringsynth}
            - {name: secret, mountPath: /etc/ringsynth, readOnly: true}
      volumes:
        - name: arenas
          persistentVolumeClaim: {claimName: ringsynth-arenas}
        - name: secret
          secret: {secretName: ringsynth}
---
apiVersion: v1
kind: Service
metadata:
  name: ringsynth
spec:
  selector: {app: ringsynth}
  ports:
    - {name: grpc, port: 50051, targetPort: grpc}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: ringsynth
spec:
  minAvailable: 1
  selector:
    matchLabels: {app: ringsynth}
